import type { Attribute, AttributeName } from '../../base/graph';
import type { GraphFile, ReadOptions, Spans } from '../graph-file';
import { HELD_LIMITS, TRY_UPLOAD, type Limits } from '../limits';
import type { Source, Span, Token } from '../text/source';
import { counted, figure, miscount } from '../text/messages';
import type { AttributeValues } from './attribute-values';
import { gather, pick, withOpposites, type Edges } from './edge-lists';
import { exactMirrors, pairMirrors } from './mirrors';
import { NumberList } from './number-list';
import { Vertices } from './vertices';
import { Weights } from './weights';

/** What is known of a file once all of it is read, whether or not its edges are still held. */
export type Summary = Omit<GraphFile, 'graph' | 'edgeSpans' | 'mirrorSpans'>;

/**
 * What every reader writes into. A reader adds an entry for each edge that its file lists; the rules that all formats
 * share (weights, self-loops, edges listed both ways, limits) are applied here.
 */
export class GraphBuilder {
  readonly vertices: Vertices;
  readonly weights: Weights;
  /** Set by formats that must list each edge both ways: the error for an entry that has no opposite. */
  unpairedEntry?: string;
  /** Set by a reader of a table, whose ends can be chosen. */
  columns?: GraphFile['columns'];
  /** Set by a reader, for the entries that follow: whether the file calls them arcs, or edges. */
  areArcs?: boolean;
  /** Set by a format that lists one triangle of a symmetric matrix. */
  isSymmetric = false;
  /** How many entries have been added, self-loops included. */
  entries = 0;
  private loops = 0;
  private declaresArcs = false;
  private hasUndirected = false;
  /** How many entries the file calls edges, and which of those that are held. */
  private undirected = 0;
  private readonly heldUndirected = new NumberList(Int32Array);
  private loopsReleased = 0;
  private firstLoop?: Span;
  private readonly sources = new NumberList(Int32Array);
  private readonly targets = new NumberList(Int32Array);
  private readonly starts = new NumberList(Int32Array);
  private readonly ends = new NumberList(Int32Array);
  private declared?: { count: number; header: Span };

  constructor(
    readonly source: Source,
    readonly options: ReadOptions,
    readonly limits: Limits = HELD_LIMITS,
  ) {
    this.vertices = new Vertices(source, limits, options);
    this.weights = new Weights(source, options.weight, options.keepsAttributes);
  }

  /** Known once the whole file is read. */
  get isDirected(): boolean {
    const { direction, followsDeclaration = false } = this.options;
    return direction === undefined ? followsDeclaration && this.declaresArcs : direction === 'directed';
  }

  /** Among arcs, an edge is two. In a file of edges alone, the user who asks for direction means that of each line. */
  get doubles(): boolean {
    return this.isDirected && this.hasUndirected && (this.declaresArcs || this.isSymmetric);
  }

  /** Returns the number of the new entry, among those that are held. */
  addEdge(u: number, v: number, at: Span, isArc = this.areArcs): number {
    this.checkEntries(++this.entries, at);
    if (isArc) this.declaresArcs = true;
    else if (isArc === false && u !== v) {
      this.undirected++;
      this.hasUndirected = true;
      this.heldUndirected.push(this.sources.length - (this.loops - this.loopsReleased));
    }
    if (u === v) {
      this.loops++;
      this.firstLoop ??= this.source.keep(at);
      this.source.marks?.add('skipped', at);
    }
    this.sources.push(u);
    this.targets.push(v);
    this.starts.push(at.start);
    this.ends.push(at.end);
    return this.sources.length - 1;
  }

  /** Gives the latest entry an attribute. */
  setAttribute(name: string, value: Token): void {
    this.weights.attribute(name)?.set(this.sources.length - 1, value);
  }

  /** Holds the file to the count in its header, which may count an edge that is listed both ways once or twice. */
  expectEdges(count: number, header: Span): void {
    this.checkCount(count, header);
    this.source.marks?.add('other', header);
    this.declared = { count, header: this.source.keep(header) };
  }

  checkCount(edges: number, at?: Span): void {
    if (edges <= this.limits.edges) return;
    const message = `The graph has more edges than the limit of ${figure(this.limits.edges)}.`;
    throw this.source.error(this.limits.isHeld ? `${message} ${TRY_UPLOAD}` : message, at);
  }

  /** Until the file ends, it may yet turn out to list each edge both ways. */
  checkEntries(entries: number, at: Span): void {
    if (entries > 2 * this.limits.edges) this.checkCount(entries, at);
  }

  /** Before a file in parts is read another time. The vertices and the choice of the weight stay. */
  startAgain(): void {
    this.forget();
    this.entries = this.loops = this.loopsReleased = this.undirected = 0;
  }

  /** The entries that are held, but for self-loops. Valid until they are forgotten. */
  held(): Edges {
    const edges = this.withoutLoops();
    return this.doubles ? withOpposites(edges, this.heldUndirected.view()).edges : edges;
  }

  forget(): void {
    for (const list of [this.sources, this.targets, this.starts, this.ends, this.heldUndirected]) list.length = 0;
    this.loopsReleased = this.loops;
    this.weights.release();
  }

  /** Those of the vertices, and then those of the edges. */
  attributeNames(weightFrom: string | null): AttributeName[] {
    if (!this.options.keepsAttributes) return [];
    return [
      ...this.ofVertices.map((values) => values.describe('vertex')),
      ...this.weights.others.map((values) => values.describe('edge')),
      ...(weightFrom === null ? [] : [{ of: 'edge', name: weightFrom, isText: false, isWeight: true } as const]),
    ];
  }

  vertexValues(): Attribute['values'][] {
    const all =
      this.ofVertices.length > 0 ? Int32Array.from({ length: this.vertices.names.length }, (_, vertex) => vertex) : [];
    return this.ofVertices.map((values) => values.at(all));
  }

  private get ofVertices(): AttributeValues[] {
    return [...this.vertices.attributes.values()].filter(({ isEmpty }) => !isEmpty);
  }

  /** To call once the whole file is read. It settles which attribute is the weight. */
  summarize(format: string): Summary {
    const { source, vertices, columns } = this;
    if (vertices.names.length === 0) throw source.error('The file has no vertices.', source.ending);
    if (this.options.ends !== undefined && !columns)
      throw source.error(`Only the columns of a table can be chosen as the ends, and this file was read as ${format}.`);
    const choice = this.weights.choose(this.entries, this.sources.length);
    if (this.firstLoop) source.notice(`Dropped ${counted(this.loops, 'self-loop')}.`, this.firstLoop);
    // A file may say so only after its edges.
    if (this.areArcs && !this.hasUndirected) this.declaresArcs = true;
    return {
      format,
      declaresArcs: this.declaresArcs,
      ...choice,
      ...(columns && { columns }),
      notices: source.notices,
      ...vertices.finish(),
    };
  }

  /** To call once it is known whether each edge is listed both ways. Returns the number of edges. */
  countEdges(isMirrored: boolean, last?: Span): number {
    const proper = this.entries - this.loops;
    const edges = isMirrored ? proper / 2 : proper;
    const kept = this.isDirected ? proper + (this.doubles ? this.undirected : 0) : edges;
    if (kept < proper && !this.unpairedEntry)
      this.source.notice('Every edge is listed both ways. Kept one of each pair.');
    this.checkCount(kept, last);
    if (!this.declared) return kept;
    const { count, header } = this.declared;
    const found = this.unpairedEntry ? edges : this.entries;
    if (count === found || (isMirrored && count >= edges && count <= edges + this.loops)) return kept;
    throw this.source.error(miscount(count, found, 'edge'), header);
  }

  /** The graph of a text that was read as one part. */
  finish(format: string): GraphFile {
    const summary = this.summarize(format);
    const last = this.spanOf(this.entries - 1);
    const edges = this.withoutLoops();
    const partners = exactMirrors(edges);
    if (!partners && this.unpairedEntry && edges.sources.length > 0)
      throw this.source.error(this.unpairedEntry, this.spanOf(pairMirrors(edges).indexOf(-1)));
    this.countEdges(partners !== undefined, last);
    const seconds = this.isDirected ? undefined : partners?.filter((partner, edge) => edge < partner);
    const firsts = partners && seconds?.map((second) => partners[second]);
    const {
      edges: { entries = [], ...kept },
      places,
    } = this.doubles
      ? withOpposites(edges, this.heldUndirected.view())
      : { edges: firsts ? pick(edges, firsts) : edges, places: firsts };
    const values = [...this.vertexValues(), ...this.weights.others.map((each) => each.at(entries)), kept.weights];
    const attributes = this.attributeNames(summary.weightFrom).map((name, i) => ({ ...name, values: values[i] }));
    const graph = {
      ...{ names: this.vertices.names.all(), ...kept },
      ...(this.isDirected && { directed: true }),
      ...(attributes.length > 0 && { attributes }),
    };
    return {
      ...summary,
      graph,
      edgeSpans: this.spansOf(places),
      ...(seconds && { mirrorSpans: this.spansOf(seconds) }),
    };
  }

  /** Drops the self-loops from the entries that are held, in place. */
  private withoutLoops(): Edges {
    const lists = [this.sources, this.targets, this.starts, this.ends];
    const [sources, targets, starts, ends] = lists.map((list) => list.view());
    const weights = this.weights.of(sources.length);
    const entries = this.weights.others.length > 0 ? sources.map((_, entry) => entry) : undefined;
    let length = 0;
    for (let start = 0, end = 0; start < sources.length; start = ++end) {
      while (end < sources.length && sources[end] !== targets[end]) end++;
      if (length < start)
        for (const column of [sources, targets, starts, ends, weights, entries]) column?.copyWithin(length, start, end);
      length += end - start;
    }
    for (const list of lists) list.length = length;
    return {
      sources: this.sources.view(),
      targets: this.targets.view(),
      weights: weights.subarray(0, length),
      entries: entries?.subarray(0, length),
    };
  }

  private spanOf(entry: number): Span {
    return { start: this.starts.get(entry), end: this.ends.get(entry) };
  }

  private spansOf(entries?: Int32Array): Spans {
    const unsigned = (list: NumberList<Int32Array>): Uint32Array => {
      const { buffer, length } = entries ? gather(list.view(), entries) : list.view();
      return new Uint32Array(buffer, 0, length);
    };
    return { starts: unsigned(this.starts), ends: unsigned(this.ends) };
  }
}
