/**
 * Reads edges off the trace of Kruskal's algorithm. For each edge it follows parents from one end to a root, and then
 * from the other. Each union shows Bob a new parent link, so he can tell where one walk may end and the next begin.
 * He sees blocks and not vertices, so unless B is 1 there may be several readings. He keeps what all of them agree on.
 */
import { Op } from '../../trace/trace';
import { Lookups, type BobsView, type LearnedEdge } from './bobs-view';

/** The blocks of a union's two roots. */
type Union = readonly [child: number, parent: number];

/** One way to read an edge that begins at some read: the block of its second end, and where the next edge begins. */
interface Reading {
  readonly second: number;
  readonly next: number;
}

/** The edges are lightest first, and join blocks of the union-find. Block i holds the B vertices from i·B on. */
export function edgesFromKruskal(view: BobsView): { edges: LearnedEdge[]; unions: number } {
  const { ops, arrays } = view.events;
  const sets = arrays[ops.lastIndexOf(Op.allocate)];
  const trace = new Lookups(view, sets);
  const forest = new BlockForest(view);
  const edges: LearnedEdge[] = [];
  let unions = 0;
  while (!trace.done) {
    // An edge surely begins after a union, and after a new block of edges has been fetched.
    const reads: number[] = [];
    while (trace.nextIs('read', sets) && !trace.nextIsUpdate(sets)) reads.push(trace.take('read'));
    const union = trace.nextIsUpdate(sets) ? ([trace.takeUpdate(sets), trace.takeUpdate(sets)] as const) : undefined;
    const certain = certainEdges(reads, forest, union);
    if (!certain) throw trace.mismatch();
    for (const [u, v] of certain) edges.push([u, v, trace.time]);
    if (union) {
      forest.link(union);
      unions++;
    } else if (!trace.done) trace.take('read');
  }
  return { edges, unions };
}

/** What Bob knows of the union-find: how many roots each block has left, and which blocks point to which. */
class BlockForest {
  /** Only of the blocks that the trace touches, since a file may claim any number of vertices. */
  private readonly lostRoots = new Map<number, number>();
  private readonly links = new Set<number>();
  /** Union by size keeps every walk this short. */
  private readonly longest: number;

  constructor(private readonly view: BobsView) {
    this.longest = 1 + Math.floor(Math.log2(view.vertices));
  }

  private hasRoot(index: number): boolean {
    const { vertices, block } = this.view;
    return Math.min(block, vertices - index * block) > (this.lostRoots.get(index) ?? 0);
  }

  link([child, parent]: Union): void {
    this.lostRoots.set(child, (this.lostRoots.get(child) ?? 0) + 1);
    this.links.add(child * this.view.vertices + parent);
  }

  /** The reads at which a walk from `reads[start]` could have reached its root. */
  endsOfWalk(reads: readonly number[], start: number): number[] {
    const ends = [];
    for (let at = start; at < Math.min(reads.length, start + this.longest); at++) {
      if (this.hasRoot(reads[at])) ends.push(at);
      if (!this.links.has(reads[at] * this.view.vertices + reads[at + 1])) break;
    }
    return ends;
  }
}

/** The edges that every reading of `reads` has in the same place. Undefined if there is no reading. */
function certainEdges(reads: readonly number[], forest: BlockForest, union?: Union): [number, number][] | undefined {
  // From the end backwards, so that only readings which account for all later reads are kept.
  const readings: Reading[][] = [];
  for (let start = reads.length - 1; start >= 0; start--) {
    readings[start] = forest.endsOfWalk(reads, start).flatMap((first) =>
      forest.endsOfWalk(reads, first + 1).flatMap((last) => {
        const [a, b, next] = [reads[first], reads[last], last + 1];
        // An edge that is turned down has one root for both ends, so at least one end is not the root itself.
        const fits =
          union && next === reads.length
            ? (a === union[0] && b === union[1]) || (a === union[1] && b === union[0])
            : a === b && next - start > 2 && (next === reads.length || readings[next].length > 0);
        return fits ? { second: reads[first + 1], next } : [];
      }),
    );
  }
  if (readings[0]?.length === 0) return undefined;

  const certain: [number, number][] = [];
  const starts = new Set([0]);
  for (let start = 0, farthest = 0; start < reads.length; start++) {
    if (!starts.has(start)) continue;
    const [{ second }] = readings[start];
    const inEveryReading = start === farthest;
    if (inEveryReading && readings[start].every((other) => other.second === second))
      certain.push([reads[start], second]);
    for (const { next } of readings[start]) {
      starts.add(next);
      farthest = Math.max(farthest, next);
    }
  }
  return certain;
}
