import type { Item } from '../../src/protocol/run-summary';
import type { PictureChoice } from '../../src/protocol/panel';
import { h } from '../base/dom';
import type { Figure } from '../base/surface';
import { GraphView } from '../graph/graph-view';
import { stepper } from '../graph/stepper';
import { TraceSection } from '../trace/trace-section';
import type { Actions } from './actions';
import type { Model } from './model';
import { headlineSection } from './headline';

/** Everything below the toolbar: what Alice learns above what Bob sees, with a column for each run. */
export class ResultsView {
  readonly element: HTMLElement;
  private readonly graphs: GraphView[];
  private readonly traces: TraceSection;

  constructor(
    readonly model: Model,
    actions: Actions,
  ) {
    const { summary } = model;
    this.graphs = summary.sides.flatMap(({ graph }, side) => (graph ? new GraphView(model, side, graph, actions) : []));
    this.traces = new TraceSection(model);
    const [only] = this.graphs.length === 1 ? this.graphs : [];
    const alice = h(
      'section',
      { class: 'alice', 'aria-label': 'What Alice learns' },
      h('header', { class: 'row' }, h('h2', {}, 'What Alice learns'), h('span', { class: 'spacer' }), only?.controls),
      h('div', { class: 'sides' }, ...this.graphs.map(({ element }) => element)),
      h('footer', { class: 'row' }, stepper(model, this.graphs[0]?.stageLabel), this.graphs[0]?.legend),
    );
    const kind = summary.sides.length > 1 ? 'pair' : 'single';
    this.element = h(
      'main',
      { class: kind },
      headlineSection(summary, actions),
      this.graphs.length > 0 && alice,
      this.traces.element,
    );
  }

  get pictures(): (PictureChoice & { figure(): Figure })[] {
    const { sides } = this.model.summary;
    return sides.flatMap(({ name }, side) => {
      const [of, number] = sides.length > 1 ? [` of ${name}`, `-${side + 1}`] : ['', ''];
      const trace = { id: `trace${number}`, name: `Trace picture${of}`, figure: () => this.traces.figure(side) };
      const graph = { id: `graph${number}`, name: `Graph picture${of}`, figure: () => this.graphs[side].figure() };
      return this.graphs[side] ? [graph, trace] : [trace];
    });
  }

  light(item: Item | undefined): void {
    this.graphs[0]?.select(item);
  }
}
