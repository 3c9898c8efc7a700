import type { GraphFile } from '../graph-file';
import { MAX_VERTICES } from '../limits';
import { wholeNumber } from '../text/numbers';
import type { Source, Span, Token } from '../text/source';
import { figure, quote } from '../text/messages';
import { NumberList } from './number-list';

/** How well a vertex's span points at it. A better span replaces a worse one. */
const COUNTED = 0;
const MENTIONED = 1;
const DECLARED = 2;

/** Names that are numbers below this are looked up in an array, which is several times faster than a map. */
const SMALL = 2 ** 24;

const MOST_NAMES_COMPARED = 50_000;

export type VertexLookup = (name: Token) => number;

/** The vertices of a file, numbered in the order in which they are met. */
export class Vertices {
  readonly names: string[] = [];
  private readonly byName = new Map<string, number>();
  /** Holds each vertex plus one, so that 0 means none. */
  private bySmallNumber = new Int32Array(0);
  private readonly starts = new NumberList();
  private readonly ends = new NumberList();
  private readonly standings = new NumberList();
  private readonly labels = new Map<number, string>();
  private readonly positions = new NumberList();
  private hasDeclarations = false;

  constructor(private readonly source: Source) {}

  find(name: string): number | undefined {
    const small = smallNumber(name);
    if (small < 0) return this.byName.get(name);
    return small < this.bySmallNumber.length && this.bySmallNumber[small] > 0
      ? this.bySmallNumber[small] - 1
      : undefined;
  }

  /** The vertex of this name, which is added if it is new. */
  mention(name: Token): number {
    return this.find(name.text) ?? this.add(name.text, name, MENTIONED);
  }

  /** Notes that `at` is where the file introduces the vertex. Returns false if it already has. */
  declare(vertex: number, at: Span): boolean {
    if (this.standings.get(vertex) === DECLARED) return false;
    this.hasDeclarations = true;
    this.point(vertex, at, DECLARED);
    return true;
  }

  /** For formats in which each id should be declared once. */
  declareOnce(name: Token, at: Span): number {
    const vertex = this.mention(name);
    if (!this.declare(vertex, at)) this.source.noticeOnce('Vertices declared with the same id were taken as one.', at);
    return vertex;
  }

  /** For formats that list their vertices: if the file declares any, it must declare all. */
  checkAllDeclared(): void {
    const vertex = this.hasDeclarations ? this.standings.view().indexOf(MENTIONED) : -1;
    if (vertex < 0) return;
    const at = this.spanOf(vertex);
    throw this.source.error(`An edge names the vertex ${quote(this.names[vertex])}, which is not declared.`, at);
  }

  /** Adds the `count` vertices that a header declares, and returns the way to look one up by its number. */
  addRange(first: number, count: number, header: Span, prefix = ''): VertexLookup {
    const base = this.names.length;
    this.checkCount(base + count, header);
    for (let i = 0; i < count; i++) this.add(prefix + String(first + i), header, COUNTED);
    return (token) => {
      const number = wholeNumber(token.text);
      if (number < 0) throw this.source.expected('a vertex number', token);
      if (number < first || number >= first + count) {
        const range = count === 0 ? 'which is empty' : `${first} to ${first + count - 1}`;
        throw this.source.error(`The vertex ${quote(token.text)} is outside the declared range, ${range}.`, token);
      }
      const vertex = base + number - first;
      if (this.standings.get(vertex) === COUNTED) this.point(vertex, token, MENTIONED);
      return vertex;
    };
  }

  checkCount(count: number, at: Span): void {
    if (count <= MAX_VERTICES) return;
    throw this.source.error(`The graph has more vertices than the limit of ${figure(MAX_VERTICES)}.`, at);
  }

  label(vertex: number, label: string | undefined): void {
    if (label && label !== this.names[vertex]) this.labels.set(vertex, label);
  }

  /** `y` grows downwards. A position that is not a pair of finite numbers is ignored. */
  place(vertex: number, x: number, y: number): void {
    if (!Number.isFinite(x) || !Number.isFinite(y)) return;
    while (this.positions.length < 2 * (vertex + 1)) this.positions.push(NaN);
    this.positions.set(2 * vertex, x);
    this.positions.set(2 * vertex + 1, y);
  }

  finish(): Pick<GraphFile, 'vertexSpans' | 'labels' | 'coordinates'> {
    this.noticeLookAlikes();
    const positions = this.positions.view();
    const allPlaced = positions.length === 2 * this.names.length && !positions.includes(NaN);
    // Some programs write 0, 0 for every vertex of a graph that was never laid out.
    const isLayout = allPlaced && positions.some((value, i) => value !== positions[i % 2]);
    return {
      vertexSpans: { starts: new Uint32Array(this.starts.view()), ends: new Uint32Array(this.ends.view()) },
      ...(this.labels.size > 0 && { labels: this.names.map((_, vertex) => this.labels.get(vertex)) }),
      ...(isLayout && { coordinates: positions.slice() }),
    };
  }

  /** Names are compared exactly, but `Oslo` beside `OSLO` is more often a slip than two vertices. */
  private noticeLookAlikes(): void {
    const byLook = new Map<string, number>();
    for (const [name, vertex] of this.byName) {
      if (byLook.size === MOST_NAMES_COMPARED) return;
      const look = lookOf(name);
      const other = byLook.get(look) ?? this.find(look);
      byLook.set(look, vertex);
      if (other === undefined || other === vertex) continue;
      const pair = `${quote(this.names[other])} and ${quote(name)}`;
      return this.source.notice(
        `${pair} look alike but are spelled differently, so they are two vertices.`,
        this.spanOf(vertex),
      );
    }
  }

  private spanOf(vertex: number): Span {
    return { start: this.starts.get(vertex), end: this.ends.get(vertex) };
  }

  private add(name: string, at: Span, standing: number): number {
    const vertex = this.names.length;
    this.checkCount(vertex + 1, at);
    this.names.push(name);
    this.starts.push(at.start);
    this.ends.push(at.end);
    this.standings.push(standing);
    const small = smallNumber(name);
    if (small >= this.bySmallNumber.length) {
      const grown = new Int32Array(Math.min(SMALL, 2 * small + 2));
      grown.set(this.bySmallNumber);
      this.bySmallNumber = grown;
    }
    if (small < 0) this.byName.set(name, vertex);
    else this.bySmallNumber[small] = vertex + 1;
    return vertex;
  }

  private point(vertex: number, at: Span, standing: number): void {
    this.starts.set(vertex, at.start);
    this.ends.set(vertex, at.end);
    this.standings.set(vertex, standing);
  }
}

/** What is left of a name without the differences that are easy to miss. Short names differ in case on purpose. */
function lookOf(name: string): string {
  const plain = name.normalize('NFKC').trim().replace(/\.0?$/, '');
  return plain.length > 2 ? plain.toLowerCase() : plain;
}

/** -1 unless the name is the one usual spelling of a small number: `007` is not `7`. */
function smallNumber(name: string): number {
  const number = name.length > 1 && name[0] === '0' ? -1 : wholeNumber(name);
  return number < SMALL ? number : -1;
}
