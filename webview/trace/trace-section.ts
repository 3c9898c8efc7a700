import type { Interval } from '../../src/engine/trace/interval';
import { accessCount } from '../../src/engine/trace/trace';
import { count, counted } from '../../src/engine/base/wording';
import type { SideInfo } from '../../src/protocol/run-summary';
import { fill, h, onKeys, type Child } from '../base/dom';
import { coalesced, send } from '../base/host';
import type { Figure } from '../base/surface';
import { checkbox, iconButton } from '../base/toolkit';
import type { Model } from '../explorer/model';
import { inspect } from './inspector';
import { PlotUpdater } from './plot-updater';
import { RoundsTable } from './rounds-table';
import { TraceCanvas } from './trace-canvas';

const ZOOM_STEP = 2;
/** Accesses in view around a difference that was jumped to. */
const DIFFERENCE_CONTEXT = 30;

/** "What Bob sees": the traces side by side, their controls, the selected access and the table of rounds. */
export class TraceSection {
  readonly element: HTMLElement;
  private readonly canvases: TraceCanvas[];
  private readonly updater: PlotUpdater;
  private readonly inspection = h('div', { class: 'sides' });
  private readonly inspector: HTMLElement;
  private readonly position = h('span', { class: 'muted position' });
  private readonly differenceLabel = h('span', { role: 'status', class: 'difference' });

  constructor(private readonly model: Model) {
    const { sides } = model.summary;
    const keys = this.keys();
    this.canvases = sides.map((_, side) => new TraceCanvas(model, side, keys));
    this.inspector = this.makeInspector();
    const columns = sides.map((side, i) =>
      h('div', { class: 'side' }, this.sideTitle(side), h('div', { class: 'frame trace' }, this.canvases[i].element)),
    );
    this.element = h(
      'section',
      { class: 'bob', 'aria-label': 'What Bob sees' },
      this.header(),
      sides.length === 1 && h('p', { class: 'muted cost' }, sides[0].facts.cost),
      this.differenceControls(),
      h(
        'div',
        { class: 'bob-body' },
        h('div', { class: 'plots' }, h('div', { class: 'sides' }, ...columns), this.inspector),
        new RoundsTable(model).element,
      ),
      footer(sides),
    );

    this.updater = new PlotUpdater(model, this.canvases, (time) => this.showPosition(time));
    void model.plots.copied.then((copied) => this.element.toggleAttribute('data-copied', copied));
    model.watch(['access'], this.inspectSelected);
    if (model.view.access !== undefined) this.inspectSelected();
    else if (model.summary.comparison?.verdict.kind === 'different' || model.summary.findings?.leak) {
      send(this.jumpToDifference(1));
    }
  }

  figure(side: number): Figure {
    return this.canvases[side].figure();
  }

  private header(): HTMLElement {
    const { model } = this;
    const toggle = (op: 'reads' | 'writes'): HTMLElement =>
      checkbox(model.view[op], (shown) => model.update({ [op]: shown }), h('span', { class: `key ${op}` }), op);
    return h(
      'header',
      { class: 'row' },
      h(
        'h2',
        { title: 'Each mark is one encrypted block that Alice reads or writes. Bob, the server, sees nothing else.' },
        'What Bob sees',
      ),
      this.position,
      h('span', { class: 'spacer' }),
      toggle('reads'),
      toggle('writes'),
      h(
        'span',
        { class: 'row tight' },
        iconButton('plus', 'Zoom in (+)', () => model.zoom(ZOOM_STEP)),
        iconButton('minus', 'Zoom out (-)', () => model.zoom(1 / ZOOM_STEP)),
        iconButton('focus', 'Zoom to the selected round (Enter)', () => model.zoomToRound()),
        iconButton('fit', 'Show the whole run (0)', () => model.frame()),
      ),
    );
  }

  private sideTitle({ name, graph, totals, digest, facts }: SideInfo): Child {
    if (this.model.summary.sides.length === 1) return undefined;
    const figures = h(
      'span',
      { class: 'muted' },
      `${count(accessCount(totals))} I/Os · `,
      h('span', { class: 'digest' }, digest.slice(0, 12)),
    );
    return h(
      'p',
      { class: 'side-title', title: `${facts.cost}\nSHA-256 ${digest}` },
      !graph && h('strong', {}, `${name} `),
      figures,
    );
  }

  private differenceControls(): Child {
    const { stretches = 0 } = this.model.summary.comparison ?? {};
    if (stretches === 0) return undefined;
    this.differenceLabel.textContent = counted(stretches, 'differing stretch', 'differing stretches');
    return h(
      'div',
      { class: 'row' },
      iconButton('previous', 'Previous difference (P)', () => send(this.jumpToDifference(-1))),
      iconButton('next', 'Next difference (N)', () => send(this.jumpToDifference(1))),
      this.differenceLabel,
    );
  }

  private makeInspector(): HTMLElement {
    const controls = h(
      'div',
      { class: 'row tight' },
      iconButton('previous', 'Previous access (,)', () => this.stepAccess(-1)),
      iconButton('next', 'Next access (.)', () => this.stepAccess(1)),
      iconButton('close', 'Close the access (Escape)', () => this.model.update({ access: undefined })),
    );
    return h('div', { class: 'inspector', hidden: true }, this.inspection, controls);
  }

  private keys(): (event: KeyboardEvent) => void {
    const { model } = this;
    const pan = (fraction: number) => () => model.pan(fraction * (model.view.time[1] - model.view.time[0]));
    const zoom = (factor: number) => () => model.zoom(factor);
    return onKeys({
      ...Object.fromEntries(['+', '=', 'w', 'ArrowUp'].map((key) => [key, zoom(ZOOM_STEP)])),
      ...Object.fromEntries(['-', 's', 'ArrowDown'].map((key) => [key, zoom(1 / ZOOM_STEP)])),
      ...Object.fromEntries(['a', 'ArrowLeft'].map((key) => [key, pan(-0.2)])),
      ...Object.fromEntries(['d', 'ArrowRight'].map((key) => [key, pan(0.2)])),
      '0': () => model.frame(),
      Enter: () => model.zoomToRound(),
      Escape: () =>
        model.view.access === undefined ? model.selectRound(undefined) : model.update({ access: undefined }),
      '[': () => model.stepRound(-1),
      ']': () => model.stepRound(1),
      ',': () => this.stepAccess(-1),
      '.': () => this.stepAccess(1),
      p: () => send(this.jumpToDifference(-1)),
      n: () => send(this.jumpToDifference(1)),
    });
  }

  private stepAccess(by: number): void {
    const { access, time } = this.model.view;
    this.model.selectAccess(access === undefined ? Math.ceil(time[0]) : access + by);
  }

  private async jumpToDifference(direction: 1 | -1): Promise<void> {
    const { model } = this;
    const found = await model.ask.difference(model.view.access ?? -1, direction);
    if (!found) return;
    const [start, end] = found.time;
    const stretches = model.summary.comparison?.stretches ?? 0;
    this.differenceLabel.textContent = `Difference ${count(found.index + 1)} of ${count(stretches)}: ${counted(end - start, 'access', 'accesses')}, from access ${count(start)}`;
    model.frame([start - DIFFERENCE_CONTEXT / 3, start + (2 * DIFFERENCE_CONTEXT) / 3]);
    model.update({ access: start });
  }

  private readonly inspectSelected = coalesced(async () => {
    const { model } = this;
    const { access } = model.view;
    const probes =
      access === undefined ? [] : await Promise.all(this.canvases.map((_, side) => model.ask.probe(side, access)));
    this.canvases.forEach((canvas, side) => (canvas.address = probes[side]?.access && probes[side].address));
    this.inspector.hidden = access === undefined;
    fill(
      this.inspection,
      ...probes.map((probe, side) => inspect(access ?? 0, probe, Boolean(model.summary.sides[side].graph))),
    );
    if (probes[0]?.round >= 0) model.selectRound(probes[0].round);
    this.updater.redrawSoon();
  });

  private showPosition(time: Interval): void {
    const [from, to] = time.map(Math.round);
    this.position.textContent = to - from < this.model.summary.length ? `${count(from)}–${count(to)}` : '';
    this.element.dataset.plotted = `${from}-${to}`;
  }
}

function footer([{ facts, digest }, other]: readonly SideInfo[]): HTMLElement {
  return h(
    'footer',
    { class: 'muted' },
    h('p', { class: 'parameters' }, `Public: ${facts.parameters}`),
    h('p', { class: 'usage' }, facts.usage && `Alice ${facts.usage}. `, !other && `Digest ${digest.slice(0, 12)}`),
  );
}
