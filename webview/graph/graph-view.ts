import { pathOf } from '../../src/engine/trace/round-names';
import type { Description, Drawing, GraphInfo, Item, Styles } from '../../src/protocol/run-summary';
import { afterFrame, fill, h, onResize, type Child } from '../base/dom';
import { coalesced, send } from '../base/host';
import { paint, type Figure } from '../base/surface';
import { onThemeChange } from '../base/theme';
import { button, iconButton, textField } from '../base/toolkit';
import { hideTooltip, showTooltip } from '../base/tooltip';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';
import { legendItem } from './legend';
import { NetworkView } from './network';
import { resultTable } from './result-table';
import { arrange, type Scene } from './scene';
import { sceneFigure } from './scene-figure';

/** With more, vis-network would hold up the panel's first picture. */
const SKETCH_ABOVE_EDGES = 300;

/** One run's graph, painted for the selected stage, with search, a result table, and what is known of the selected item. */
export class GraphView {
  readonly element: HTMLElement;
  /** These three are placed by the panel, which shows one set for both sides of a comparison. */
  readonly controls: HTMLElement;
  readonly legend = h('ul', { class: 'legend muted', 'aria-label': 'Legend' });
  readonly stageLabel = h('span', { class: 'stage', role: 'status' });

  private readonly canvas = h('div', { role: 'figure' });
  private readonly selection = h('div', { class: 'row selection', role: 'status', hidden: true });
  private readonly caption = h('p', { class: 'muted caption' });
  private readonly body = h('div', { class: 'graph-body' }, h('div', { class: 'frame graph' }, this.canvas));
  private readonly network: NetworkView;
  private table?: HTMLElement;
  private drawing: Drawing;
  private styles: Styles;
  private scene?: Scene;
  /** Something that must be in the next drawing. */
  private wanted?: Item;
  private selected?: Item;
  private hovering?: { item: Item; event: MouseEvent };
  /** For lca: the first of two vertices being picked. */
  private firstOfPair?: string;

  constructor(
    private readonly model: Model,
    private readonly side: number,
    private readonly info: GraphInfo,
    private readonly actions: Actions,
  ) {
    [this.drawing, this.styles] = [info.drawing, info.styles];
    const { sides } = model.summary;
    const { name, headline, failed } = sides[side];
    const title = h(
      'p',
      { class: `side-title${failed ? ' failed' : ''}`, title: headline },
      h('strong', {}, name),
      h('br'),
      headline,
    );
    this.canvas.setAttribute('aria-label', `The graph of ${name}: ${headline}`);
    this.element = h(
      'div',
      { class: 'side' },
      sides.length > 1 && title,
      this.caption,
      this.body,
      h('div', { class: 'underneath muted' }, this.hint, this.selection),
    );
    this.controls = h(
      'div',
      { class: 'row' },
      textField('Find a vertex', { placeholder: 'Find a vertex', size: 12, enter: (text) => send(this.find(text)) }),
      iconButton('fit', 'Fit the graph', () => this.network.fit()),
      info.columns.length > 0 && iconButton('table', 'Result table', () => this.toggleTable()),
    );
    const clicked = (item?: Item): void => (item ? this.choose(item) : this.select(undefined));
    this.network = new NetworkView(
      this.canvas,
      { clicked, hovered: (item, event) => this.hover(item, event) },
      model.signal,
    );

    model.watch(['stage'], this.refresh);
    onResize(this.canvas, model.signal, () => this.render());
    const drawLegend = (): void => fill(this.legend, ...info.legend.map(legendItem));
    onThemeChange(() => (drawLegend(), this.render()), model.signal);
    drawLegend();
    this.label();
    if (info.drawing.caption && sides.length === 1 && info.rows > 0) this.toggleTable();
    if (model.view.stage < model.stages) this.refresh();
  }

  private get hint(): string {
    if (this.model.summary.sides.length > 1) return '';
    const pairs = this.actions.algorithm?.needs.includes('pairs');
    return pairs ? 'Click two vertices to see their ancestor.' : 'Click a vertex or an edge. Scroll to zoom.';
  }

  figure(): Figure {
    if (!this.scene) throw new Error('The graph has not been drawn yet.');
    return sceneFigure(this.scene);
  }

  /** Lights an item, says what is known of it, and draws its neighbourhood if it was not in the picture. */
  select(item: Item | undefined, picking = false): void {
    this.selected = item;
    this.network.light(item);
    this.selection.hidden = true;
    if (!item) return;
    const { vertices, edges } = this.drawing;
    if (!(item.kind === 'edge' ? edges : vertices).some(({ id }) => id === item.id)) {
      this.wanted = item;
      this.refresh();
    }
    send(this.describe(item, picking));
  }

  private readonly refresh = coalesced(async () => {
    const { model, side, wanted } = this;
    this.wanted = undefined;
    const stage = model.view.stage < model.stages ? model.view.stage : this.info.stages;
    [this.drawing, this.styles] = await Promise.all([
      wanted ? model.ask.draw(side, wanted) : this.drawing,
      model.ask.paint(side, stage, wanted ?? this.drawing.focus),
    ]);
    this.label();
    this.render();
  });

  private label(): void {
    this.caption.textContent = this.drawing.caption ?? '';
    this.stageLabel.textContent = this.styles.stage;
  }

  private render(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth === 0) return;
    const sketched = !this.scene && this.drawing.edges.length > SKETCH_ABOVE_EDGES;
    this.scene = arrange(this.drawing, this.styles, clientWidth, clientHeight);
    if (sketched) this.sketch();
    else this.network.show(this.scene);
    this.canvas.dataset.vertices = String(this.scene.points.size);
  }

  /** Shows the picture as it would be exported, until vis-network has taken it in. */
  private sketch(): void {
    const sketch = h('canvas', { class: 'sketch' });
    paint(sketch, this.figure());
    this.canvas.after(sketch);
    afterFrame(() => {
      if (this.model.signal.aborted) return;
      this.render();
      sketch.remove();
    });
  }

  private choose(item: Item): void {
    this.select(item, true);
    send(this.actions.host.revealItem(this.side, item));
  }

  private async find(text: string): Promise<void> {
    if (text.trim() === '') return this.select(undefined);
    const [hit] = await this.model.ask.search(this.side, text);
    if (!hit) {
      this.select(undefined);
      return this.say(h('span', {}, `No vertex matches “${text}”.`));
    }
    if (this.scene?.points.has(hit.id)) this.network.approach(hit.id);
    this.choose({ kind: 'vertex', id: hit.id });
  }

  private async describe(item: Item, picking: boolean): Promise<void> {
    const about = await this.model.ask.describe(this.side, item);
    if (this.selected !== item) return;
    const offers = this.side === 0 && picking ? this.offers(item, about) : [];
    this.say(h('span', {}, h('strong', {}, about.title), `: ${this.sentence(about)}`), ...offers);
  }

  private say(...content: Child[]): void {
    fill(
      this.selection,
      ...content,
      iconButton('close', 'Clear the selection', () => this.select(undefined)),
    );
    this.selection.hidden = false;
  }

  private sentence({ text, round }: Description): string {
    return round === undefined
      ? text
      : `${text} Taken in ${pathOf(this.model.summary.sides[this.side].rounds, round)}.`;
  }

  /** The roles that the algorithm could give to the item. */
  private offers({ kind }: Item, { names: [u, v] }: Description): Child[] {
    const { actions, firstOfPair } = this;
    const needs = actions.algorithm?.needs ?? [];
    if (kind === 'edge')
      return [needs.includes('ends') && button('Use as (s, t)', () => actions.runWith({ source: u, sink: v }))];
    if (needs.includes('pairs')) {
      if (firstOfPair !== undefined) actions.runWith({ pairs: [{ u: firstOfPair, v: u }] });
      this.firstOfPair = u;
    }
    return [
      needs.includes('pairs') && h('em', {}, 'Pick a second vertex to see their ancestor.'),
      needs.includes('root') && button('Make root', () => actions.runWith({ root: u })),
      needs.includes('ends') && button('Make s', () => actions.runWith({ source: u, sink: undefined })),
      needs.includes('ends') && button('Make t', () => actions.runWith({ source: undefined, sink: u })),
    ];
  }

  private hover(item: Item | undefined, event: MouseEvent): void {
    this.hovering = item && { item, event };
    if (item) this.explainHovered();
    else hideTooltip();
  }

  private readonly explainHovered = coalesced(async () => {
    const about = this.hovering && (await this.model.ask.describe(this.side, this.hovering.item));
    if (about && this.hovering) showTooltip(this.hovering.event, about.title, this.sentence(about));
  });

  private toggleTable(): void {
    if (this.table) this.table.hidden = !this.table.hidden;
    else this.table = this.body.appendChild(resultTable(this.model, this.side, this.info, (item) => this.choose(item)));
  }
}
