import type { GraphFile, ReadOptions, Spans } from '../graph-file';
import { MAX_EDGES } from '../limits';
import type { Source, Span, Token } from '../text/source';
import { counted, figure, miscount } from '../text/messages';
import { exactMirrors, pairMirrors } from './mirrors';
import { NumberList } from './number-list';
import { Vertices } from './vertices';
import { Weights } from './weights';

/**
 * What every reader writes into. A reader adds an entry for each edge that its file lists; the rules that all formats
 * share (weights, self-loops, edges listed both ways, limits) are applied here.
 */
export class GraphBuilder {
  readonly vertices: Vertices;
  readonly weights: Weights;
  /** Set by formats that must list each edge both ways: the error for an entry that has no opposite. */
  unpairedEntry?: string;
  private readonly sources = new NumberList();
  private readonly targets = new NumberList();
  private readonly starts = new NumberList();
  private readonly ends = new NumberList();
  private declared?: { count: number; header: Span };

  constructor(
    readonly source: Source,
    options: ReadOptions,
  ) {
    this.vertices = new Vertices(source);
    this.weights = new Weights(source, options.weight);
  }

  get entries(): number {
    return this.sources.length;
  }

  /** Returns the number of the new entry. */
  addEdge(u: number, v: number, at: Span): number {
    this.checkEntries(this.entries + 1, at);
    this.sources.push(u);
    this.targets.push(v);
    this.starts.push(at.start);
    this.ends.push(at.end);
    return this.entries - 1;
  }

  /** Gives the latest entry an attribute. */
  setAttribute(name: string, value: Token): void {
    this.weights.attribute(name)?.set(this.entries - 1, value);
  }

  /** Holds the file to the count in its header, which may count an edge that is listed both ways once or twice. */
  expectEdges(count: number, header: Span): void {
    this.checkCount(count, header);
    this.declared = { count, header: { start: header.start, end: header.end } };
  }

  checkCount(edges: number, at: Span): void {
    if (edges > MAX_EDGES) {
      throw this.source.error(`The graph has more edges than the limit of ${figure(MAX_EDGES)}.`, at);
    }
  }

  /** Until the file ends, it may yet turn out to list each edge both ways. */
  checkEntries(entries: number, at: Span): void {
    this.checkCount(entries / 2, at);
  }

  finish(format: string): GraphFile {
    if (this.vertices.names.length === 0) throw this.source.error('The file has no vertices.', this.source.ending);
    const { weights, ...choice } = this.weights.choose(this.entries);
    const edgesOf = (entries: Int32Array): Omit<GraphFile['graph'], 'names'> => ({
      sources: gather(this.sources.view(), entries, new Int32Array(entries.length)),
      targets: gather(this.targets.view(), entries, new Int32Array(entries.length)),
      weights: gather(weights, entries, new Float64Array(entries.length)),
    });

    const proper = this.dropSelfLoops();
    const listed = edgesOf(proper);
    const partners = exactMirrors(listed);
    if (!partners && this.unpairedEntry && proper.length > 0) {
      throw this.source.error(this.unpairedEntry, this.spanOf(proper[pairMirrors(listed).indexOf(-1)]));
    }
    const kept = partners ? proper.filter((_, i) => i < partners[i]) : proper;
    const mirrors = partners?.filter((partner, i) => i < partner).map((partner) => proper[partner]);
    if (mirrors && !this.unpairedEntry) this.source.notice('Every edge is listed both ways. Kept one of each pair.');
    this.checkCounts(kept, proper.length);

    return {
      graph: { names: this.vertices.names, ...(partners ? edgesOf(kept) : listed) },
      format,
      ...choice,
      notices: this.source.notices,
      edgeSpans: this.spansOf(kept),
      ...(mirrors && { mirrorSpans: this.spansOf(mirrors) }),
      ...this.vertices.finish(),
    };
  }

  private dropSelfLoops(): Int32Array {
    const proper = new Int32Array(this.entries);
    let count = 0;
    let firstLoop: Span | undefined;
    for (let entry = 0; entry < this.entries; entry++) {
      if (this.sources.get(entry) !== this.targets.get(entry)) proper[count++] = entry;
      else firstLoop ??= this.spanOf(entry);
    }
    if (firstLoop) this.source.notice(`Dropped ${counted(this.entries - count, 'self-loop')}.`, firstLoop);
    return proper.subarray(0, count);
  }

  private checkCounts(kept: Int32Array, proper: number): void {
    if (kept.length > MAX_EDGES) this.checkCount(kept.length, this.spanOf(kept[MAX_EDGES]));
    if (!this.declared) return;
    const { count, header } = this.declared;
    const found = this.unpairedEntry ? kept.length : this.entries;
    const loops = this.entries - proper;
    const halved = kept.length < proper && count >= kept.length && count <= kept.length + loops;
    if (count === found || halved) return;
    throw this.source.error(miscount(count, found, 'edge'), header);
  }

  private spanOf(entry: number): Span {
    return { start: this.starts.get(entry), end: this.ends.get(entry) };
  }

  private spansOf(entries: Int32Array): Spans {
    return {
      starts: gather(this.starts.view(), entries, new Uint32Array(entries.length)),
      ends: gather(this.ends.view(), entries, new Uint32Array(entries.length)),
    };
  }
}

function gather<T extends Int32Array | Uint32Array | Float64Array>(from: Float64Array, at: Int32Array, into: T): T {
  for (let i = 0; i < at.length; i++) into[i] = from[at[i]];
  return into;
}
