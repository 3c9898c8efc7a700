import { Chunk } from '../../src/engine/trace/chunk';
import { Differences } from '../../src/engine/trace/differences';
import { unpackOutline } from '../../src/engine/trace/outline';
import { Plotter } from '../../src/engine/trace/plot';
import { plotSides, type PlotRequest, type Plots } from '../../src/engine/trace/side-by-side';
import type { Copying, Queries } from '../../src/extension/protocol/exhibit';
import type { Remote } from '../../src/extension/protocol/rpc';

/** Copying rests for this long after a plot was asked for, so that the next does not queue behind it. */
const REST_MILLISECONDS = 200;
/** A plot of fewer accesses is quick even before its loops have been compiled. */
const WARM_UP_FROM = 20_000;

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Makes plots from a copy of the traces, since a round trip to the worker now and then takes several frames.
 * It asks the worker until the copy is whole, and always if the traces are too large.
 */
export class PlotSource {
  /** Resolves to whether there is a copy. */
  readonly copied: Promise<boolean>;
  private plotHere?: (request: PlotRequest) => Plots;
  private restUntil = 0;

  constructor(
    private readonly ask: Remote<Copying & Pick<Queries, 'plot'>>,
    sides: number,
  ) {
    // A run that fails or is replaced takes its worker with it, and the status says so.
    this.copied = this.copy(sides).catch(() => false);
  }

  plot(request: PlotRequest): Plots | Promise<Plots> {
    this.restUntil = performance.now() + REST_MILLISECONDS;
    return this.plotHere?.(request) ?? this.ask.plot(request);
  }

  private async copy(sides: number): Promise<boolean> {
    const plotters = await Promise.all(Array.from({ length: sides }, (_, side) => this.copySide(side)));
    if (!plotters.every((plotter) => plotter !== undefined)) return false;
    const differences = sides > 1 ? await this.copyDifferences() : undefined;
    if (sides > 1 && !differences) return false;
    this.plotHere = (request) => plotSides(plotters, request, differences);
    // Each level of detail has its own loops, which are several times slower the first time.
    for (let end = plotters[0].outline.length; end > WARM_UP_FROM; end /= 4) {
      await sleep(0);
      this.plotHere({ time: [0, end], width: 300, height: 40 });
    }
    return true;
  }

  private async copySide(side: number): Promise<Plotter | undefined> {
    const chunks: Chunk[] = [];
    for (; ; await this.rest()) {
      const instalment = await this.ask.chunks(side, chunks.length);
      if (!instalment) return undefined;
      for (const runs of instalment.chunks) chunks.push(new Chunk(runs, chunks.at(-1)));
      if (instalment.last) break;
    }
    const outline = await this.ask.outline(side);
    return outline && new Plotter(unpackOutline(outline), chunks);
  }

  private async copyDifferences(): Promise<Differences | undefined> {
    for (const differences = new Differences(); ; await this.rest()) {
      const lengths = await this.ask.stretches(differences.stretches);
      if (!lengths) return undefined;
      if (lengths.length === 0) return differences;
      differences.append(lengths);
    }
  }

  private async rest(): Promise<void> {
    while (performance.now() < this.restUntil) await sleep(this.restUntil - performance.now());
  }
}
