import type { GraphFile, ReadOptions } from '../graph-file';
import { MOST_ATTRIBUTES, TRY_UPLOAD, type Limits } from '../limits';
import { wholeNumber, wholeNumberAt } from '../text/numbers';
import type { Source, Span, Token } from '../text/source';
import { figure, quote } from '../text/messages';
import { AttributeValues } from './attribute-values';
import { Names } from './names';
import { NumberList } from './number-list';

/** How well a vertex's span points at it. A better span replaces a worse one. */
const COUNTED = 0;
const MENTIONED = 1;
const DECLARED = 2;

const MOST_NAMES_COMPARED = 50_000;
/** As R and spreadsheets write a large number. */
const EXPONENT = /^\d(?:\.\d+)?e\+\d+$/i;

export type VertexLookup = (name: Token) => number;

/** The vertices of a file, numbered in the order in which they are met. Of a file in parts, no spans are kept. */
export class Vertices {
  readonly names = new Names();
  readonly attributes = new Map<string, AttributeValues>();
  private readonly starts = new NumberList(Int32Array);
  private readonly ends = new NumberList(Int32Array);
  private readonly standings = new NumberList(Int32Array);
  private readonly labels: (string | undefined)[] = [];
  private readonly positions = new NumberList(Float64Array);
  private hasDeclarations = false;

  constructor(
    private readonly source: Source,
    private readonly limits: Limits,
    private readonly options: Pick<ReadOptions, 'keepsAttributes' | 'unlisted'> = {},
  ) {}

  find(name: string): number | undefined {
    const vertex = this.names.find(name);
    return vertex < 0 ? undefined : vertex;
  }

  /** The vertex of this name, which is added if it is new. */
  mention(name: Token): number {
    this.source.marks?.add('vertex', name);
    const { within } = name;
    const text = within ?? name.text;
    const start = within === undefined ? 0 : name.start;
    const end = within === undefined ? text.length : name.end;
    const vertex = this.names.find(text, start, end);
    return vertex >= 0 ? vertex : this.add(this.names.add(text, start, end), name, MENTIONED);
  }

  /** Adds a vertex that the file has and does not name, unless one has that name. */
  invent(name: string, at: Span): number {
    return this.find(name) ?? this.add(this.names.add(name), at, COUNTED);
  }

  /** Notes that `at` is where the file introduces the vertex. Returns false if it already has. */
  declare(vertex: number, at: Span): boolean {
    if (!this.source.isWhole) return true;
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
    throw this.source.error(`An edge names the vertex ${quote(this.names.at(vertex))}, which is not declared.`, at);
  }

  /** Adds the `count` vertices that a header declares, and returns the way to look one up by its number. */
  addRange(first: number, count: number, header: Span, prefix = ''): VertexLookup {
    const { source } = this;
    // They are there already if the file is being read again.
    const base = this.find(prefix + String(first)) ?? this.names.length;
    this.checkCount(base + count, header);
    for (let i = this.names.length - base; i < count; i++)
      this.add(this.names.add(prefix + String(first + i)), header, COUNTED);
    return (token) => {
      const number = token.within ? wholeNumberAt(token.within, token.start, token.end) : wholeNumber(token.text);
      if (number < 0) throw source.expected('a vertex number', token);
      if (number < first || number >= first + count) {
        const range = count === 0 ? 'which is empty' : `${first} to ${first + count - 1}`;
        throw source.error(`The vertex ${quote(token.text)} is outside the declared range, ${range}.`, token);
      }
      const vertex = base + number - first;
      source.marks?.add('vertex', token);
      if (source.isWhole && this.standings.get(vertex) === COUNTED) this.point(vertex, token, MENTIONED);
      return vertex;
    };
  }

  checkCount(count: number, at: Span): void {
    if (count <= this.limits.vertices) return;
    const message = `The graph has more vertices than the limit of ${figure(this.limits.vertices)}.`;
    throw this.source.error(this.limits.isHeld ? `${message} ${TRY_UPLOAD}` : message, at);
  }

  label(vertex: number, label: string | undefined): void {
    if (label && label !== this.names.at(vertex)) this.labels[vertex] = label;
  }

  /** Gives the vertex attributes, if any are wanted. `all` is not called otherwise. Its label is not one of them. */
  describe(vertex: number, all: () => Iterable<readonly [name: string, value: Token]>): void {
    if (!this.options.keepsAttributes) return;
    const given = [...all()];
    const label =
      given.find(([name]) => name === 'label') ??
      given.find(([name, { text }]) => name === 'name' && text === (this.labels[vertex] ?? this.names.at(vertex)));
    for (const [name, value] of given.filter((each) => each !== label)) {
      const known = this.attributes.get(name.toLowerCase());
      if (!known && this.attributes.size === MOST_ATTRIBUTES) continue;
      const values = known ?? new AttributeValues(this.source, name);
      this.attributes.set(name.toLowerCase(), values);
      values.set(vertex, value);
    }
  }

  /** `y` grows downwards. A position that is not a pair of finite numbers is ignored. */
  place(vertex: number, x: number, y: number): void {
    if (!Number.isFinite(x) || !Number.isFinite(y) || !this.source.isWhole) return;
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
      ...(this.labels.length > 0 && { labels: Array.from({ length: this.names.length }, (_, v) => this.labels[v]) }),
      ...(isLayout && { coordinates: positions.slice() }),
    };
  }

  /** Names are compared exactly, but `Oslo` beside `OSLO` is more often a slip than two vertices. */
  private noticeLookAlikes(): void {
    const byLook = new Map<string, number>();
    for (let vertex = 0; vertex < this.names.length && byLook.size < MOST_NAMES_COMPARED; vertex++) {
      if (this.names.isNumber(vertex)) continue;
      const name = this.names.at(vertex);
      const look = lookOf(name);
      const other = byLook.get(look) ?? this.find(look);
      byLook.set(look, vertex);
      if (other === undefined && EXPONENT.test(name) && this.names.isNumber(vertex === 0 ? 1 : vertex - 1)) {
        const message = `${quote(name)} stands among whole numbers, and may be one that a program has shortened. It was taken as a name.`;
        return this.source.notice(message, this.spanOf(vertex));
      }
      if (other === undefined || other === vertex) continue;
      const pair = `${quote(this.names.at(other))} and ${quote(name)}`;
      return this.source.notice(
        `${pair} look alike but are spelled differently, so they are two vertices.`,
        this.spanOf(vertex),
      );
    }
  }

  private spanOf(vertex: number): Span | undefined {
    return this.source.isWhole ? { start: this.starts.get(vertex), end: this.ends.get(vertex) } : undefined;
  }

  private add(vertex: number, at: Span, standing: number): number {
    this.checkCount(vertex + 1, at);
    const { unlisted } = this.options;
    if (unlisted && unlisted.name === this.names.at(vertex)) throw this.source.error(unlisted.message, at);
    if (!this.source.isWhole) return vertex;
    this.starts.push(at.start);
    this.ends.push(at.end);
    this.standings.push(standing);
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
  if (EXPONENT.test(name)) return String(Number(name));
  const plain = name.normalize('NFKC').trim().replace(/\.0?$/, '');
  return plain.length > 2 ? plain.toLowerCase() : plain;
}
