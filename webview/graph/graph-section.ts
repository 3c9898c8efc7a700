import { fill, h, refill } from '../base/dom';
import { explainTerm } from '../base/terms';
import { onThemeChange } from '../base/theme';
import { button } from '../base/toolkit';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';
import { GraphView } from './graph-view';
import { legendItem } from './legend';
import { stepper } from './stepper';
import { WorkedOutView } from './worked-out';

/** "What Alice learns": the graph of each run, or one graph beside what Bob can work out of it. */
export class GraphSection {
  readonly element: HTMLElement;
  readonly graphs: GraphView[];
  workedOut?: WorkedOutView;
  private readonly heading = h('h2');
  private readonly sides: HTMLElement;
  private readonly legend = h('ul', { class: 'legend muted', 'aria-label': 'Legend' });

  constructor(
    private readonly model: Model,
    private readonly actions: Actions,
  ) {
    const { sides } = model.summary;
    this.graphs = sides.flatMap(({ graph }, side) => (graph ? new GraphView(model, side, graph, actions) : []));
    const first = this.graphs.at(0);
    this.sides = h('div', { class: 'sides' }, ...this.graphs.map(({ element }) => element));
    this.element = h(
      'section',
      { class: 'alice', 'aria-label': 'The graph' },
      h(
        'header',
        { class: 'row' },
        this.heading,
        stepper(model, first?.stageLabel),
        h('span', { class: 'spacer' }),
        this.layoutSwitch(),
        sides.length === 1 && first?.controls,
      ),
      ...this.graphs.map(({ caveat }) => caveat),
      this.sides,
      this.legend,
    );
    for (const { element, underneath } of this.graphs) (sides.length > 1 ? element : this.element).append(underneath);
    const drawLegend = (): void => fill(this.legend, ...(sides[0].graph?.legend.map(legendItem) ?? []));
    onThemeChange(drawLegend, model.signal);
    drawLegend();
    model.watch(['workOut'], () => this.showWorkedOut());
    this.showWorkedOut();
  }

  private showWorkedOut(): void {
    const { workOut } = this.model.view;
    if (workOut && !this.workedOut) {
      this.workedOut = new WorkedOutView(this.model, this.actions);
      this.heading.after(this.workedOut.player);
      this.sides.append(this.workedOut.element);
      this.element.append(this.workedOut.explanation);
    }
    this.heading.textContent = workOut ? 'What Bob can work out' : 'What Alice learns';
    this.heading.title = explainTerm(workOut ? 'What Bob can work out' : 'Alice') ?? '';
    this.element.classList.toggle('working-out', workOut);
    this.element.hidden = this.graphs.length === 0 && !workOut;
  }

  private layoutSwitch(): HTMLElement | undefined {
    const { model } = this;
    const name = model.summary.sides[0].graph?.resultLayout;
    if (!name) return undefined;
    const element = h('span', { class: 'row' });
    const render = (): void => {
      const [layout, text, title] =
        model.view.layout === 'graph'
          ? (['result', name, 'Lay out the result itself, so that its shape shows.'] as const)
          : (['graph', 'graph', 'Lay out the whole graph, with the result on top.'] as const);
      refill(
        element,
        button(`As ${text}`, () => model.update({ layout }), { id: 'layout', title }),
      );
    };
    model.watch(['layout'], render);
    render();
    return element;
  }
}
