import type { Interval } from '../../src/engine/trace/interval';
import { explain, pathOf } from '../../src/engine/trace/round-names';
import { accessCount } from '../../src/engine/trace/trace';
import { count, counted } from '../../src/engine/base/wording';
import type { SideInfo } from '../../src/protocol/run-summary';
import { arranged, rearrange } from '../base/arrangement';
import { captioned, type Key } from '../base/caption';
import { fill, h, onKeys, type Child } from '../base/dom';
import { coalesced, send } from '../base/host';
import { split } from '../base/splitter';
import { rectangle, type Figure, type Ink } from '../base/surface';
import { explainTerm, namesOfOps, withTerms } from '../base/terms';
import { theme } from '../base/theme';
import { checkbox, iconButton, toggle } from '../base/toolkit';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';
import { costLine } from './cost-line';
import { inspect } from './inspector';
import { PlotUpdater } from './plot-updater';
import { RoundsTable } from './rounds-table';
import { TraceCanvas } from './trace-canvas';

const ZOOM_STEP = 2;
/** Accesses in view around a difference that was jumped to. */
const DIFFERENCE_CONTEXT = 30;
const HINT = 'Each mark is one block that Alice reads or writes. Click a mark or a round, and scroll to zoom.';

const NATIVE_HINT = 'Each mark is a load, a store or a branch, and the rounds are calls. Click a mark to see its line.';

/** "What Bob sees": the traces side by side, their controls, the selected access and the table of rounds. */
export class TraceSection {
  readonly element: HTMLElement;
  private readonly canvases: TraceCanvas[];
  private readonly updater: PlotUpdater;
  private readonly inspection = h('div', { class: 'sides' });
  private readonly inspector: HTMLElement;
  private readonly explanation = h('p', { class: 'explanation', role: 'status' });
  private readonly details = h('div', { class: 'details' });
  private readonly footer: HTMLElement;
  private readonly differenceLabel = h('span', { role: 'status', class: 'difference' });
  /** The last that was jumped to. */
  private difference?: { index: number; time: Interval };

  constructor(
    private readonly model: Model,
    private readonly actions: Actions,
  ) {
    const { sides } = model.summary;
    const keys = this.keys();
    this.canvases = sides.map(
      (_, side) =>
        new TraceCanvas(
          model,
          side,
          keys,
          (time) => model.summary.native && send(actions.host.revealAccess(side, time)),
        ),
    );
    this.inspector = this.makeInspector();
    this.footer = footer(sides);
    const columns = sides.map((side, i) =>
      h('div', { class: 'side' }, this.sideTitle(side), h('div', { class: 'frame trace' }, this.canvases[i].element)),
    );
    this.element = h(
      'section',
      { class: 'bob', 'aria-label': 'What Bob sees' },
      this.header(),
      sides.length === 1 && h('div', { class: 'row tight' }, costLine(model, actions), this.filters()),
      split('details', h('div', { class: 'sides' }, ...columns), this.details, { row: 0.58, column: 0.6 }),
      this.footer,
      h('div', { class: 'explained' }, this.inspector, this.explanation),
    );
    this.showDetails(arranged('details', false));
    model.watch(['round'], () => this.explainRound());
    this.explainRound();

    this.updater = new PlotUpdater(model, this.canvases, (time) => this.showPosition(time));
    void model.plots.copied.then((copied) => this.element.toggleAttribute('data-copied', copied));
    model.watch(['access'], () => (this.inspector.classList.remove('brief'), this.inspectSelected()));
    model.watch(['access'], () => this.labelDifference());
    if (model.view.access !== undefined) this.inspectSelected();
    else if (model.summary.comparison?.verdict.kind === 'different' || model.summary.check?.witness) {
      send(this.jumpToDifference(1));
    }
  }

  async figure(side: number): Promise<Figure> {
    const { summary, view } = this.model;
    const { name, facts, revealed } = summary.sides[side];
    const [from, to] = view.time.map(Math.round);
    const notes = [
      `${facts.parameters} · ${facts.cost}`,
      (summary.check ?? summary.comparison?.verdict)?.title,
      to - from < summary.length && `Showing accesses ${count(from)} to ${count(to)} of ${count(summary.length)}.`,
      revealed.length > 0 && 'A flag marks each value that was revealed.',
      view.addresses && 'Showing some addresses only.',
      ...(['reads', 'writes'] as const).map((op) => !view[op] && `The ${namesOfOps(summary.native)[op]} are hidden.`),
    ];
    const { read, write, difference } = theme();
    const key = (text: string, ink: Ink): Key => ({
      text,
      draw: (surface, [x, y]) => surface.path(rectangle({ x: x - 4, y: y - 4, width: 8, height: 8 }), ink),
    });
    const [hollow, solid] = summary.native ? ['load or branch', 'store'] : ['read', 'write'];
    const keys = [key(hollow, { stroke: read, width: 1.5 }), key(solid, { fill: write })];
    if (summary.comparison?.stretches) keys.push(key('the other trace differs', { fill: difference }));
    const run = this.actions.algorithm ? `${this.actions.algorithm.title} on ${name}` : name;
    return captioned(await this.canvases[side].figure(), `What Bob sees of ${run}`, notes, keys);
  }

  private showDetails(open: boolean): void {
    if (open && !this.details.firstChild) fill(this.details, new RoundsTable(this.model).element);
    this.details.hidden = this.footer.hidden = !open;
  }

  private explainRound(): void {
    const { rounds, view } = this.model;
    if (view.round === undefined)
      fill(this.explanation, h('span', { class: 'muted' }, this.model.summary.native ? NATIVE_HINT : HINT));
    else fill(this.explanation, h('strong', {}, pathOf(rounds, view.round)), ` ${explain(rounds[view.round].name)}`);
  }

  private filters(): HTMLElement {
    const { model } = this;
    const filter = (op: 'reads' | 'writes'): HTMLElement => {
      const name = namesOfOps(model.summary.native)[op];
      const label = h('span', { title: explainTerm(name) }, h('span', { class: `key ${op}` }), name);
      return checkbox(model.view[op], (shown) => model.update({ [op]: shown }), label);
    };
    return h('span', { class: 'row tight' }, filter('reads'), filter('writes'));
  }

  private header(): HTMLElement {
    const { model } = this;
    const workOut = 'What Bob can work out';
    return h(
      'header',
      { class: 'row' },
      h('h2', { title: explainTerm('Bob') }, 'What Bob sees'),
      model.summary.sides.length === 1 &&
        !model.summary.native &&
        toggle(workOut, explainTerm(workOut) ?? '', model.view.workOut, (open) =>
          model.update({ workOut: open, playhead: undefined }),
        ),
      toggle('Details', 'The cost of each round, and the public parameters.', arranged('details', false), (open) => {
        rearrange('details', open);
        this.showDetails(open);
      }),
      this.differenceControls(),
      h('span', { class: 'spacer' }),
      model.summary.sides.length > 1 && this.filters(),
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
      `${count(accessCount(totals))} ${this.model.summary.native ? 'accesses' : 'I/Os'} · `,
      facts.method && `${facts.method} · `,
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
    this.labelDifference();
    return h(
      'div',
      { class: 'row tight' },
      iconButton('previous', 'Previous difference (P)', () => send(this.jumpToDifference(-1))),
      iconButton('next', 'Next difference (N)', () => send(this.jumpToDifference(1))),
      this.differenceLabel,
    );
  }

  /** A difference is named for as long as the selected access lies in it. */
  private labelDifference(): void {
    const { stretches = 0 } = this.model.summary.comparison ?? {};
    const { access = -1 } = this.model.view;
    const { index = 0, time: [start, end] = [0, 0] } = this.difference ?? {};
    this.differenceLabel.textContent =
      access >= start && access < end
        ? `Difference ${count(index + 1)} of ${count(stretches)}: ${counted(end - start, 'access', 'accesses')}, from access ${count(start)}`
        : counted(stretches, 'differing stretch', 'differing stretches');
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
    this.difference = found;
    const [start] = found.time;
    model.frame([start - DIFFERENCE_CONTEXT / 3, start + (2 * DIFFERENCE_CONTEXT) / 3]);
    model.update({ access: start });
    this.labelDifference();
    this.inspector.classList.add('brief');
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
    this.element.dataset.plotted = `${from}-${to}`;
  }
}

function footer([{ facts, digest }, other]: readonly SideInfo[]): HTMLElement {
  return h(
    'footer',
    { class: 'muted' },
    h('p', { class: 'parameters' }, ...withTerms(`Public: ${facts.parameters}`)),
    h(
      'p',
      { class: 'usage' },
      ...withTerms(facts.usage ? `Alice ${facts.usage}. ` : ''),
      ...withTerms(other ? '' : `Digest ${digest.slice(0, 12)}`),
    ),
  );
}
