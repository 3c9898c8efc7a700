/** `writeBlock` refuses more than B rows, which ends the run where Bob sees it. So no secret may decide that. */
import type { AnyNode } from 'acorn';
import type { Call } from './calls';
import { BLOCK_SIZE, Container, type Cell } from './values';

/** The lists that `readBlock` gives. If one of those has grown, the engine fails in private. */
const READ = new WeakSet<Container>();

export function markAsBlock(list: Container): void {
  READ.add(list);
  list.fitsBlock = () => true;
}

const fits = (list: Container): boolean => !list.mayGrow && list.fitsBlock?.() === true;

/** Notes that the result of this method is no longer than `list`, nor than B if the call is `slice(0, block)`. */
export function mayFitBlock(list: Container, { here, listed, nodes }: Call): void {
  const [start, end] = nodes as AnyNode[];
  const isNamedBlock =
    end?.type === 'Identifier'
      ? here.syntax.variableOf(end)?.field === 'block'
      : end?.type === 'MemberExpression' && !end.computed && here.syntax.textOf(end.property) === 'block';
  const isCut = isNamedBlock && start.type === 'Literal' && start.value === 0 && listed.length === 2;
  const made = here.container(list.kind);
  const sources = here.once(mayFitBlock, () => new Set<Container>()).add(list);
  let isAsked = false;
  made.fitsBlock = () => {
    if (isCut && listed[1].values.size === 1 && listed[1].values.has(BLOCK_SIZE)) return true;
    // A list that is made from itself grows no longer by that.
    if (isAsked) return true;
    isAsked = true;
    const all = [...sources].every(fits);
    isAsked = false;
    return all;
  };
}

export function demandFit({ here, nodes }: Call, lists: Cell): void {
  // The engine calls the list's own `forEach`.
  lists.each(({ kind }) => kind === 'array' || here.giveUp('A block must be an array.'));
  here.lastly(() => {
    const doubtful = [...lists.values]
      .filter((list) => list instanceof Container)
      .filter((list) => !READ.has(list) && !fits(list));
    if (doubtful.length > 0)
      here.at(nodes[1]).request('overflow', here.cell().dependsOn(lists, ...doubtful.map(({ shape }) => shape)));
  });
}
