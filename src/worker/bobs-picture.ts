/**
 * Draws what Bob has worked out, as time goes by. He works from the trace alone. The true graph comes in only here,
 * afterwards, to mark his work and to put his vertices where Alice's are.
 */
import { indices } from '../engine/base/lists';
import { count, counted } from '../engine/base/wording';
import type { Painting } from '../engine/catalog/answer';
import { layOut } from '../engine/drawing/layout';
import { blankPositions, withEdges, type Part } from '../engine/drawing/topology';
import { MAX_EDGES, MAX_VERTICES } from '../engine/drawing/visible-part';
import { bobsViewOf, reconstruct, type Reconstruction } from '../engine/leaks/reconstruct/reconstruct';
import type { SavedTrace } from '../engine/trace/otrace';
import { countUpTo } from '../engine/trace/timeline';
import type { DrawingKey } from '../protocol/drawing';
import type { WorkedOut } from '../protocol/run-summary';
import type { GraphResult } from './graph-result';
import { drawingOf, type Paintable } from './paint';

export class BobsPicture {
  private readonly found: Reconstruction;
  private readonly block: number;
  /** The places in his list of the edges that the graph does not have. */
  private readonly wrong: number[];
  private readonly made = new Map<DrawingKey['layout'], Promise<Paintable>>();

  /** A saved trace comes without the `truth`. */
  constructor(
    saved: SavedTrace,
    private readonly truth?: GraphResult,
  ) {
    const view = bobsViewOf(saved);
    this.found = reconstruct(view);
    this.block = view.block;
    this.wrong = this.mistakes();
  }

  get info(): WorkedOut {
    const { summary, edges, naming } = this.found;
    const [first, last] = [edges.at(0)?.[2], edges.at(-1)?.[2] ?? 0];
    const span =
      first === undefined ? undefined : ([Math.max(0, first - Math.ceil(1 + (last - first) / 20)), last] as const);
    return { summary, span, byBlock: naming === 'block' };
  }

  paintable({ layout }: DrawingKey): Promise<Paintable> {
    const key = { layout, bob: true };
    const paintable =
      this.made.get(layout) ?? (this.found.naming === 'block' ? this.drawBlocks(key) : this.drawVertices(key));
    this.made.set(layout, paintable);
    return paintable;
  }

  private async drawVertices(key: DrawingKey): Promise<Paintable> {
    const { edges } = this.found;
    const size = Math.min(this.found.size, this.truth?.run.graph.names.length ?? Infinity);
    const tooLarge = size > MAX_VERTICES;
    const part = partWith(tooLarge || edges.length === 0 ? 0 : size, tooLarge ? [] : edges.slice(0, MAX_EDGES));
    const alices = part.size > 0 ? (await this.truth?.pictures.paintable({ layout: key.layout }))?.drawing : undefined;
    const at = alices ? blankPositions(size) : await layOut(part);
    for (let number = 0; alices && number < size; number++) {
      at.xs[number] = alices.xs[this.trueVertex(number)];
      at.ys[number] = alices.ys[this.trueVertex(number)];
    }
    const caveat = [
      alices && 'The numbers are Bob’s own names. We put each where Alice has it, so that you can compare.',
      edges.length > part.edges.length &&
        `${count(part.edges.length)} of his ${count(edges.length)} edges are drawn, since the graph is so large.`,
    ];
    const firstEdgeAt = new Float64Array(size).fill(Infinity);
    for (let i = part.edges.length - 1; i >= 0; i--) firstEdgeAt[edges[i][0]] = firstEdgeAt[edges[i][1]] = i;
    return this.paintableOf(
      drawingOf(key, part, at, {
        elastic: alices?.elastic ?? true,
        caveat: caveat.filter(Boolean).join(' ') || undefined,
      }),
      // Alice's picture counts the turns from 1.
      (number) => String(this.found.naming === 'turn' ? number + 1 : number),
      (known) => ({
        vertex: (number) => (firstEdgeAt[number] < known ? { group: 4 } : { faint: true }),
        edge: (i) => ({
          stroke: i >= known ? 'hidden' : i === known - 1 && known < edges.length ? 'fresh' : 'bold',
          group: 4,
        }),
      }),
    );
  }

  /** One line for each pair of blocks, with the number of edges that Bob has seen between them. */
  private async drawBlocks(key: DrawingKey): Promise<Paintable> {
    const { size, edges } = this.found;
    const seen = new Map<number, number[]>();
    const pairOf = (u: number, v: number): number => Math.min(u, v) * size + Math.max(u, v);
    edges.forEach(([u, v], i) => seen.get(pairOf(u, v))?.push(i) ?? seen.set(pairOf(u, v), [i]));
    const links = [...seen.values()].map(([first]) => edges[first]).filter(([u, v]) => u !== v);
    const part = partWith(size, links.slice(0, MAX_EDGES));
    const between = (u: number, v: number, known: number): number => {
      const places = seen.get(pairOf(u, v)) ?? [];
      return countUpTo(places.length, (i) => places[i], known - 1);
    };
    const some =
      part.edges.length < links.length ? ` ${count(part.edges.length)} of ${count(links.length)} lines are drawn.` : '';
    const caveat = `Each dot is a block of up to ${count(this.block)} vertices. The numbers count the edges that Bob has placed.${some}`;
    return this.paintableOf(
      drawingOf(key, part, await layOut(part), { elastic: true, caveat }),
      (block) => `block ${block}`,
      (known) => ({
        vertex: (block) => ({ shape: 'square', group: 4, badge: `(${count(between(block, block, known))} inside)` }),
        edge(link) {
          const placed = between(links[link][0], links[link][1], known);
          return { stroke: placed > 0 ? 'bold' : 'hidden', group: 4, badge: count(placed) };
        },
      }),
    );
  }

  private paintableOf(
    drawing: Paintable['drawing'],
    nameOf: Paintable['nameOf'],
    paint: (known: number) => Painting,
  ): Paintable {
    const { edges } = this.found;
    const knownAt = (time: number): number => countUpTo(edges.length, (i) => edges[i][2], time);
    return {
      drawing,
      nameOf,
      weightOf: () => '',
      paintingAt: (time) => paint(knownAt(time)),
      wordsAt: (time) => ({ title: this.score(knownAt(time)), reasons: [] }),
    };
  }

  private score(known: number): string {
    const wrong = this.wrong.filter((place) => place < known).length;
    const all = this.truth?.run.graph.sources.length;
    const edges = all === undefined ? counted(known, 'edge') : `${count(known - wrong)} of ${counted(all, 'edge')}`;
    const has = this.found.naming === 'block' ? `Bob knows the blocks of ${edges}` : `Bob has ${edges}`;
    return wrong > 0 ? `${has}, and ${count(wrong)} wrong` : has;
  }

  /** The table of a search lists the vertices in the order in which it reached them. */
  private trueVertex(number: number): number {
    return this.found.naming === 'turn' ? (this.truth?.run.answer?.table.row(number).vertex ?? number) : number;
  }

  private mistakes(): number[] {
    const { edges, naming, size } = this.found;
    if (!this.truth || edges.length === 0) return [];
    const { sources, targets } = this.truth.run.graph;
    const coarse = (vertex: number): number => (naming === 'block' ? Math.floor(vertex / this.block) : vertex);
    const pairs = (length: number, ends: (i: number) => number[]): Float64Array =>
      new Float64Array(length).map((_, i) => Math.min(...ends(i)) * size + Math.max(...ends(i)));
    const real = pairs(sources.length, (edge) => [sources[edge], targets[edge]].map(coarse)).sort();
    const claimed = new Int32Array(real.length);
    const claims = pairs(edges.length, (i) => [edges[i][0], edges[i][1]].map((number) => this.trueVertex(number)));
    // Of parallel edges, each can be claimed once.
    return [...indices(edges.length)].filter((i) => {
      const last = countUpTo(real.length, (k) => real[k], claims[i]) - 1;
      return real[last - claimed[last]++] !== claims[i];
    });
  }
}

function partWith(size: number, edges: Reconstruction['edges']): Part {
  const [sources, targets] = [0, 1].map((end) => Int32Array.from(edges, (edge) => edge[end]));
  return withEdges({ size, sources, targets }, indices(edges.length));
}
