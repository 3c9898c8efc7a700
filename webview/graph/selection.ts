import { pathOf } from '../../src/engine/trace/round-names';
import type { Item } from '../../src/protocol/drawing';
import type { Description } from '../../src/protocol/run-summary';
import { fill, h, type Child } from '../base/dom';
import { coalesced, send } from '../base/host';
import { button, iconButton } from '../base/toolkit';
import { hideTooltip, showTooltip } from '../base/tooltip';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';

/** Says what is known of the vertex or edge that is selected or under the pointer, and offers it the algorithm's roles. */
export class Selection {
  readonly element = h('div', { class: 'row selection', role: 'status', hidden: true });
  item?: Item;
  private hovering?: { item: Item; event: MouseEvent };
  /** For lca: the first of two vertices being picked. */
  private firstOfPair?: string;

  constructor(
    private readonly model: Model,
    private readonly side: number,
    private readonly actions: Actions,
    private readonly clear: () => void,
  ) {}

  show(item: Item | undefined, picking: boolean): void {
    this.item = item;
    this.element.hidden = true;
    if (item) send(this.describe(item, picking));
  }

  say(...content: Child[]): void {
    fill(this.element, ...content, iconButton('close', 'Clear the selection', this.clear));
    this.element.hidden = false;
  }

  hover(item: Item | undefined, event: MouseEvent): void {
    this.hovering = item && { item, event };
    if (item) this.explainHovered();
    else hideTooltip();
  }

  private readonly explainHovered = coalesced(async () => {
    const about = this.hovering && (await this.model.ask.describe(this.side, this.hovering.item));
    if (about && this.hovering) showTooltip(this.hovering.event, about.title, this.sentence(about));
  });

  private async describe(item: Item, picking: boolean): Promise<void> {
    const about = await this.model.ask.describe(this.side, item);
    const isPicking = this.side === 0 && picking;
    const ends = isPicking && item.kind === 'vertex' ? await this.endOffers(about.names[0]) : [];
    if (this.item !== item) return;
    const offers = isPicking ? [...this.offers(item, about), ...ends] : [];
    this.say(h('span', {}, h('strong', {}, about.title), `: ${this.sentence(about)}`), ...offers);
  }

  private sentence({ text, round }: Description): string {
    return round === undefined
      ? text
      : `${text} Taken in ${pathOf(this.model.summary.sides[this.side].rounds, round)}.`;
  }

  /** s and t must be neighbours. The other stays if it is one, and otherwise the button says that it will change. */
  private async endOffers(name: string): Promise<Child[]> {
    const { actions, model } = this;
    if (!actions.algorithm?.needs.includes('ends')) return [];
    const offer = async (role: 'source' | 'sink', other: 'source' | 'sink', letters: string): Promise<Child> => {
      const kept = model.summary.sides[0].graph?.roles[other]?.name;
      const stays = kept !== undefined && (await model.ask.areNeighbours(name, kept));
      const text = `Make ${letters[0]}${stays ? '' : `, with a new ${letters[1]}`}`;
      const run = (): void => actions.runWith({ [role]: name, [other]: stays ? kept : undefined });
      return button(text, run, { id: `make-${letters[0]}` });
    };
    return Promise.all([offer('source', 'sink', 'st'), offer('sink', 'source', 'ts')]);
  }

  private offers({ kind }: Item, { names: [u, v] }: Description): Child[] {
    const { actions, firstOfPair } = this;
    const needs = actions.algorithm?.needs ?? [];
    if (kind === 'edge')
      return [needs.includes('ends') && button('Use as (s, t)', () => actions.runWith({ source: u, sink: v }))];
    if (needs.includes('pairs')) {
      if (firstOfPair !== undefined) actions.runWith({ pairs: [{ u: firstOfPair, v: u }] });
      this.firstOfPair = u;
    }
    const ownRoles = needs.includes('vertices') ? Object.keys(this.model.summary.sides[0].graph?.roles ?? {}) : [];
    return [
      ...ownRoles.map((role) => button(`Make ${role}`, () => actions.runWith({ [role]: u }))),
      needs.includes('pairs') && h('em', {}, 'Pick a second vertex to see their ancestor.'),
      needs.includes('source') && button('Make source', () => actions.runWith({ source: u })),
      needs.includes('root') && button('Make root', () => actions.runWith({ root: u })),
    ];
  }
}
