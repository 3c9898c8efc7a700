import { count } from '../../src/engine/base/wording';
import type { Reason } from '../../src/engine/catalog/answer';
import type { DrawingKey, Item, PaintedDrawing } from '../../src/protocol/drawing';
import type { GraphInfo, ResultRow } from '../../src/protocol/run-summary';
import { captioned } from '../base/caption';
import { fill, h, type Child } from '../base/dom';
import { coalesced, send } from '../base/host';
import { split } from '../base/splitter';
import type { Figure } from '../base/surface';
import { iconButton, textField } from '../base/toolkit';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';
import { GraphCanvas } from './graph-canvas';
import { keyOf } from './legend';
import { ResultTable } from './result-table';
import { Selection } from './selection';

/** One run's graph, painted for the selected stage, with search, the result table and the reasons for each step. */
export class GraphView {
  readonly element: HTMLElement;
  /** These four are placed by the section. */
  readonly underneath: HTMLElement;
  readonly controls: HTMLElement;
  readonly stageLabel = h('span', { class: 'stage', role: 'status' });
  readonly caveat = h('p', { class: 'muted caption' });

  private readonly canvas: GraphCanvas;
  private readonly selection: Selection;
  private readonly table: ResultTable;
  private readonly reasons = h('div', { class: 'scroller reasons', 'aria-live': 'polite' });
  private readonly waiting = h('p', { class: 'muted waiting', role: 'status', hidden: true });
  /** In a graph too large to draw whole: what to draw the neighbourhood of. */
  private focus?: Item;
  private approaching = false;

  constructor(
    private readonly model: Model,
    private readonly side: number,
    private readonly info: GraphInfo,
    private readonly actions: Actions,
  ) {
    const { name, headline, failed } = model.summary.sides[side];
    this.selection = new Selection(model, side, actions, () => this.select(undefined));
    this.canvas = new GraphCanvas(model, side, `The graph of ${name}: ${headline}`, {
      clicked: (item) => (item ? this.choose(item) : this.select(undefined)),
      hovered: (item, event) => this.selection.hover(item, event),
    });
    this.canvas.element.append(this.waiting);
    this.table = new ResultTable(model, side, info, (row) => this.chooseRow(row));
    const title = h(
      'p',
      { class: `side-title${failed ? ' failed' : ''}`, title: headline },
      h('strong', {}, name),
      ` ${headline}`,
    );
    this.element = h(
      'div',
      { class: 'side' },
      title,
      split('table', this.canvas.element, this.table.element, { row: 0.6, column: 0.6 }),
    );
    this.underneath = h('div', { class: 'underneath' }, this.reasons, this.selection.element);
    this.controls = h(
      'div',
      { class: 'row tight' },
      textField('Find a vertex', {
        placeholder: 'Find a vertex',
        title: 'Typing filters the table, and Enter goes to the vertex.',
        size: 9,
        input: (text) => this.table.filter(text),
        enter: (text) => send(this.find(text)),
      }),
      iconButton('fit', 'Fit the graph', () => this.fit()),
      info.columns.length > 0 && iconButton('table', 'Result table', () => this.table.toggle()),
    );

    model.watch(['stage', 'layout'], this.refresh);
    if (info.opening?.drawing.key.layout === this.key.layout) this.show(info.opening);
    if (!this.canvas.painted || model.view.stage < model.stages) this.refresh();
    if (info.failedAt !== undefined && model.summary.sides.length === 1)
      this.select({ kind: 'vertex', id: info.failedAt }, { approach: info.summarised });
  }

  async figure(): Promise<Figure> {
    const figure = await this.canvas.figure();
    const { name, headline, caveat } = this.model.summary.sides[this.side];
    const { drawing, styles } = this.canvas.painted ?? {};
    const stage = styles && styles.stage < this.info.stages && `Not the finished result: ${styles.title}.`;
    const title = `${this.actions.algorithm?.title} on ${name}`;
    return captioned(
      figure,
      title,
      [headline, caveat, ...this.model.summary.notes, stage, drawing?.caveat],
      this.info.legend.map(keyOf),
    );
  }

  /** Lights an item and says what is known of it. To `approach` is to zoom in on it. */
  select(item: Item | undefined, { picking = false, approach = false } = {}): void {
    this.canvas.light(item, approach);
    this.selection.show(item, picking);
    if (!item || !this.info.summarised || (this.focus ? this.canvas.has(item) : !picking && !approach)) return;
    [this.focus, this.approaching] = [item, true];
    this.refresh();
  }

  private get key(): DrawingKey {
    return { layout: this.info.resultLayout ? this.model.view.layout : 'graph', focus: this.focus };
  }

  private readonly refresh = coalesced(async () => {
    const { model, side, key, info } = this;
    const stage = model.view.stage < model.stages ? model.view.stage : info.stages;
    const drawing = this.canvas.painted?.drawing;
    if (drawing && JSON.stringify(drawing.key) === JSON.stringify(key))
      return this.show({ drawing, styles: await model.ask.paint(side, key, stage) });
    this.waiting.textContent = `Laying out ${count(info.vertices)} vertices…`;
    this.waiting.hidden = Boolean(info.opening ?? key.focus);
    this.show(await model.ask.draw(side, key, stage));
    if (this.approaching) this.canvas.light(this.selection.item, true);
    [this.waiting.hidden, this.approaching] = [true, false];
  });

  private show(painted: PaintedDrawing): void {
    const { caveat, key } = painted.drawing;
    const { title, reasons } = painted.styles;
    this.caveat.textContent = [caveat, key.focus && '“Fit the graph” goes back to the summary.']
      .filter(Boolean)
      .join(' ');
    this.stageLabel.textContent = this.stageLabel.title = title;
    fill(this.reasons, ...(reasons.length > 0 ? reasons.map((reason) => this.reason(reason)) : [this.hint]));
    this.reasons.scrollTop = 0;
    this.canvas.show(painted);
  }

  private get hint(): Child {
    const pairs = this.actions.algorithm?.needs.includes('pairs');
    const click = this.info.summarised
      ? 'Click a dot, or find a vertex, to see the graph around it.'
      : pairs
        ? 'Click two vertices to see their ancestor.'
        : 'Click a vertex or an edge, and scroll to zoom.';
    return h(
      'span',
      { class: 'muted' },
      click,
      this.info.stages > 0 && ' The arrows go through the run, step by step.',
    );
  }

  private reason({ text, vertex, edge }: Reason): HTMLElement {
    const id = edge ?? vertex;
    if (id === undefined) return h('span', {}, text);
    const onclick = (): void => this.select({ kind: edge === undefined ? 'vertex' : 'edge', id }, { approach: true });
    return h('button', { class: 'plain', onclick }, text);
  }

  private fit(): void {
    this.canvas.fit();
    if (!this.focus) return;
    this.focus = undefined;
    this.refresh();
  }

  private chooseRow({ item, stage }: ResultRow): void {
    if (stage !== undefined) this.model.selectStage(stage);
    // A row that shows a pair must not begin to pick another.
    if (item) this.choose(item, true, stage === undefined || item.kind === 'edge');
  }

  private choose(item: Item, approach = false, picking = true): void {
    this.select(item, { picking, approach });
    // A comparison has the window's whole width, which showing the line would take from it.
    if (this.model.summary.sides.length === 1) send(this.actions.host.revealItem(this.side, item));
  }

  private async find(text: string): Promise<void> {
    if (text.trim() === '') return this.select(undefined);
    const [hit] = await this.model.ask.search(this.side, text);
    if (hit) return this.choose({ kind: 'vertex', id: hit.id }, true);
    this.select(undefined);
    this.selection.say(h('span', {}, `No vertex matches “${text}”.`));
  }
}
