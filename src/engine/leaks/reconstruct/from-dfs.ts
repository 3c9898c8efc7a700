/**
 * Reads a graph off the trace of a depth-first search. A write to a vertex that has just been looked up means that it
 * is new, so Bob can keep the search's stack himself, and that gives him its whole tree. Of any other arc he sees only
 * the block in which it ends. But such an arc joins an ancestor and a descendant, and is seen from both ends, which
 * often leaves one candidate.
 */
import { isAccess } from '../../trace/trace';
import { Lookups, type BobsView, type LearnedEdge } from './bobs-view';

/** Each pass can only settle what the one before has narrowed down, and later ones find next to nothing. */
const PASSES = 8;

interface Vertex {
  /** In order of discovery. */
  readonly number: number;
  readonly block: number;
  /** The number after its last descendant's, once the search has left it. */
  end: number;
  /** By block, how many of its arcs into that block Bob has not yet explained. */
  readonly open: Map<number, number>;
}

/** Numbers the vertices in the order in which the search reached them; if B is 1, by their blocks. */
export function edgesFromDfs(view: BobsView): LearnedEdge[] {
  const { ops, arrays } = view.events;
  const lists = arrays[ops.findLastIndex(isAccess)];
  const trace = new Lookups(view, lists);
  const found = new Findings(view, trace);

  for (let root = 0; root < view.vertices; root++) {
    const block = trace.take('read', lists);
    const stack = trace.nextIsUpdate(lists) ? [found.discover(trace.takeUpdate(lists))] : [];
    if (block !== Math.floor(root / view.block)) throw trace.mismatch();
    for (let at; (at = stack.at(-1));) {
      if (trace.take('read', lists) !== at.block) throw trace.mismatch();
      if (trace.done || trace.nextIs('read', lists)) {
        found.leave(at);
        stack.pop();
        continue;
      }
      // The next arc, the step to the one after, and a look at where it leads.
      trace.take('read');
      trace.takeUpdate(lists);
      change(at, trace.take('read', lists), 1);
      if (!trace.nextIsUpdate(lists)) continue;
      const child = found.discover(trace.takeUpdate(lists));
      found.join(at, child);
      stack.push(child);
    }
  }
  found.review();
  return found.edges;
}

function change({ open }: Vertex, block: number, by: number): void {
  const left = (open.get(block) ?? 0) + by;
  if (left === 0) open.delete(block);
  else open.set(block, left);
}

class Findings {
  readonly edges: LearnedEdge[] = [];
  private readonly vertices: Vertex[] = [];
  private readonly byBlock: Vertex[][] = [];

  constructor(
    private readonly view: BobsView,
    private readonly clock: { readonly time: number },
  ) {}

  discover(block: number): Vertex {
    const vertex = { number: this.vertices.length, block, end: Infinity, open: new Map() };
    this.vertices.push(vertex);
    (this.byBlock[block] ??= []).push(vertex);
    return vertex;
  }

  join(u: Vertex, v: Vertex): void {
    const name = this.view.block === 1 ? 'block' : 'number';
    this.edges.push([u[name], v[name], this.clock.time]);
    change(u, v.block, -1);
    change(v, u.block, -1);
  }

  leave(vertex: Vertex): void {
    vertex.end = this.vertices.length;
    this.settle(vertex);
  }

  /** With the whole search seen, ancestors that had no arc to spare are ruled out too. */
  review(): void {
    for (let pass = 0, known = -1; pass < PASSES && known < this.edges.length; pass++) {
      known = this.edges.length;
      for (const vertex of this.vertices) this.settle(vertex);
    }
  }

  private settle(vertex: Vertex): void {
    for (const [block, arcs] of vertex.open) {
      const other = this.onlyCandidate(vertex, block);
      for (let i = 0; other && i < arcs; i++) this.join(vertex, other);
    }
  }

  private onlyCandidate(vertex: Vertex, block: number): Vertex | undefined {
    let only: Vertex | undefined;
    for (const other of this.byBlock[block] ?? []) {
      const related = other.number < vertex.number ? vertex.number < other.end : other.number < vertex.end;
      // An ancestor that the search is still in may have any arc to come.
      if (other === vertex || !related || (other.end < Infinity && !other.open.has(vertex.block))) continue;
      if (only) return undefined;
      only = other;
    }
    return only;
  }
}
