import type { Item } from '../../src/protocol/drawing';
import type { PictureChoice } from '../../src/protocol/panel';
import { h } from '../base/dom';
import { split } from '../base/splitter';
import type { Figure } from '../base/surface';
import { GraphSection } from '../graph/graph-section';
import { TraceSection } from '../trace/trace-section';
import type { Actions } from './actions';
import { headlineSection } from './headline';
import type { Model } from './model';

type Picture = PictureChoice & { figure(): Figure | Promise<Figure> };

/** Everything below the toolbar: what Alice learns and what Bob sees, with a column for each run. */
export class ResultsView {
  readonly element: HTMLElement;
  private readonly alice: GraphSection;
  private readonly bob: TraceSection;

  constructor(
    readonly model: Model,
    actions: Actions,
  ) {
    this.alice = new GraphSection(model, actions);
    this.bob = new TraceSection(model, actions);
    const panes = [this.alice.element, this.bob.element] as const;
    const isPair = model.summary.sides.length > 1;
    this.element = h(
      'main',
      { class: isPair ? 'pair' : 'single' },
      headlineSection(model.summary, actions),
      isPair
        ? split('pair', ...panes, { row: 0.5, column: 0.3 })
        : split('single', ...panes, { row: 0.5, column: 0.56 }),
    );
  }

  get pictures(): Picture[] {
    const { sides } = this.model.summary;
    const { graphs, workedOut } = this.alice;
    const bobs = this.model.view.workOut && workedOut;
    return sides.flatMap(({ name }, side) => {
      const [of, number] = sides.length > 1 ? [` of ${name}`, `-${side + 1}`] : ['', ''];
      return [
        graphs[side] && { id: `graph${number}`, name: `Graph picture${of}`, figure: () => graphs[side].figure() },
        bobs && { id: 'worked-out', name: 'What Bob can work out', figure: () => bobs.figure() },
        { id: `trace${number}`, name: `Trace picture${of}`, figure: () => this.bob.figure(side) },
      ].flatMap((picture): Picture | [] => picture || []);
    });
  }

  light(item: Item | undefined): void {
    this.alice.graphs[0]?.select(item);
  }
}
