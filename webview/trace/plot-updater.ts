import type { Interval } from '../../src/engine/trace/interval';
import type { Plots } from '../../src/engine/trace/side-by-side';
import { onResize } from '../base/dom';
import { coalesced } from '../base/host';
import { onThemeChange } from '../base/theme';
import type { Model } from '../explorer/model';
import { plotsFor, sheetOf } from './sheets';
import type { TraceCanvas } from './trace-canvas';

/** After this long, the last plot is stretched to stand in for the next. Doing that at once would hold the next up. */
const PATIENCE_MILLISECONDS = 30;

/** Keeps the canvases in step with the view, by asking for what is in it at the resolution at hand. */
export class PlotUpdater {
  private overviewWidth = 0;
  private frameRequested = false;
  /** Whether plots are coming late, as they do from a remote machine. Then no move waits for one. */
  private late = false;

  /** @param plotted is told of each window that has been drawn from a plot of its own. */
  constructor(
    private readonly model: Model,
    private readonly canvases: readonly TraceCanvas[],
    private readonly plotted: (time: Interval) => void,
  ) {
    model.watch(['time', 'addresses'], () => {
      this.fetchPlots();
      if (this.late) this.redrawSoon();
    });
    model.watch(['round', 'reads', 'writes', 'playhead', 'workOut'], () => this.redrawSoon());
    onResize(canvases[0].element, model.signal, () => {
      this.fetchPlots();
      if (canvases[0].detail) this.redrawSoon();
      else this.show(model.summary.opening);
    });
    onThemeChange(() => this.redrawSoon(), model.signal);
  }

  redrawSoon(): void {
    if (!this.frameRequested) requestAnimationFrame(() => this.frameRequested && this.redraw());
    this.frameRequested = true;
  }

  private redraw(): void {
    this.frameRequested = false;
    for (const canvas of this.canvases) canvas.redraw();
  }

  private readonly fetchPlots = coalesced(async () => {
    const { model, canvases } = this;
    const { plot, minimap } = canvases[0].regions;
    const { time, addresses } = model.view;
    const asked = performance.now();
    const patience = setTimeout(() => ((this.late = true), this.redrawSoon()), PATIENCE_MILLISECONDS);
    const [detail, overview] = await Promise.all([
      plotsFor(model, { time, addresses }, plot),
      minimap.width === this.overviewWidth ? undefined : plotsFor(model, { time: [0, model.summary.length] }, minimap),
    ]);
    clearTimeout(patience);
    this.late = performance.now() - asked > PATIENCE_MILLISECONDS;
    this.overviewWidth = minimap.width;
    this.show({ detail, overview });
  });

  private show({ detail, overview }: { detail: Plots; overview?: Plots }): void {
    this.canvases.forEach((canvas, side) => {
      canvas.detail = sheetOf(detail, side);
      if (overview) canvas.overview = sheetOf(overview, side);
    });
    this.redraw();
    this.plotted(detail.plots[0].window.time);
  }
}
