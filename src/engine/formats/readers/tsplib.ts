import type { GraphBuilder } from '../builder/graph-builder';
import type { VertexLookup } from '../builder/vertices';
import type { DocumentFormat } from '../format';
import { HELD_LIMITS } from '../limits';
import { LineScanner } from '../text/line-scanner';
import { figure, miscount, quote } from '../text/messages';
import { plainNumber } from '../text/numbers';
import type { Row } from '../text/row';
import type { Span, Token } from '../text/source';
import { METRICS, type Point } from './tsplib-distances';

const WEIGHT = 'distance';

/** For a line of an explicit matrix, the first column that it has and the one after its last. */
type Columns = (line: number, size: number) => readonly [number, number];
const above: Columns = (line, size) => [line + 1, size];
const below: Columns = (line) => [0, line];
const fromDiagonal: Columns = (line, size) => [line, size];
const toDiagonal: Columns = (line) => [0, line + 1];
/** The graph is undirected, so one triangle by columns is the other by rows. */
const MATRIX_FORMATS = new Map<string, Columns>(
  Object.entries({
    FULL_MATRIX: (_, size) => [0, size],
    ...{ UPPER_ROW: above, LOWER_COL: above, LOWER_ROW: below, UPPER_COL: below },
    ...{ UPPER_DIAG_ROW: fromDiagonal, LOWER_DIAG_COL: fromDiagonal },
    ...{ LOWER_DIAG_ROW: toDiagonal, UPPER_DIAG_COL: toDiagonal },
  } satisfies Record<string, Columns>),
);

/** Reinelt's TSPLIB. The graph is complete, unless the file lists its edges. */
export const tsplib: DocumentFormat = {
  name: 'tsplib',
  title: 'TSPLIB',
  extensions: ['.tsp', '.atsp', '.hcp', '.vrp'],
  read: (builder) => new TsplibReader(builder).read(),
};

class TsplibReader {
  private readonly lines: LineScanner;
  private hasLine = false;
  private readonly specification = new Map<string, Token>();
  private declared?: { readonly size: number; readonly vertex: VertexLookup };
  private readonly cities: { point: Point; line: Span }[] = [];
  private readonly listed: [u: number, v: number, at: Span][] = [];
  private readonly sections = new Map<string, Span>();

  constructor(private readonly builder: GraphBuilder) {
    this.lines = new LineScanner(builder.source, { comments: [] });
  }

  read(): void {
    const { source } = this.builder;
    const { row } = this.lines;
    if (source.marks) source.marks.restIsSkipped = true;
    for (this.advance(); this.hasLine;) {
      const [, keyword, value] = /^([a-z_]+)\s*:?\s*(.*)$/i.exec(row.line) ?? [];
      if (!keyword) throw source.expected('a keyword such as DIMENSION', row.at(0));
      const [name, line] = [keyword.toUpperCase(), source.keep(row)];
      if (name === 'EOF') break;
      if (name !== 'COMMENT') source.marks?.add('other', row);
      this.advance();
      if (name.endsWith('_SECTION')) this.readSection(name, line);
      else this.specification.set(name, { ...line, text: value.toUpperCase() });
    }
    if (this.sections.has('EDGE_WEIGHT_SECTION')) return;
    if (this.sections.has('EDGE_DATA_SECTION')) for (const [u, v, at] of this.listed) this.addEdge(u, v, at);
    else this.joinCities();
  }

  private advance(): void {
    this.hasLine = this.lines.next();
  }

  /** The lines up to the next keyword. */
  private *data(): Generator<Row> {
    const { row } = this.lines;
    for (; this.hasLine && !/^(?:[a-z_]{4,}\b|eof)/i.test(row.at(0).text); this.advance()) yield row;
  }

  private *words(): Generator<Token> {
    for (const row of this.data()) for (let i = 0; i < row.width; i++) yield row.at(i);
  }

  private need(name: string, at?: Span): Token {
    const value = this.specification.get(name);
    if (!value) throw this.builder.source.error(`The file gives no ${name} above its data.`, at);
    return value;
  }

  private vertices(at?: Span): { size: number; vertex: VertexLookup } {
    const dimension = this.need('DIMENSION', at);
    const size = this.builder.source.count(dimension, 'cities');
    return (this.declared ??= { size, vertex: this.builder.vertices.addRange(1, size, dimension) });
  }

  private readSection(name: string, header: Span): void {
    this.sections.set(name, header);
    if (name === 'NODE_COORD_SECTION' || name === 'DISPLAY_DATA_SECTION') this.readCities(header, name[0] === 'N');
    else if (name === 'EDGE_WEIGHT_SECTION') this.readMatrix(header);
    else if (name === 'EDGE_DATA_SECTION') this.readEdges(header);
    else Array.from(this.data());
  }

  private readCities(header: Span, areMeasured: boolean): void {
    const { source, vertices } = this.builder;
    const { size, vertex } = this.vertices(header);
    const type = this.specification.get('EDGE_WEIGHT_TYPE')?.text ?? '';
    const dimensions = (areMeasured && METRICS.get(type)?.dimensions) || 2;
    const seen = new Set<number>();
    for (const row of this.data()) {
      const city = vertex(row.at(0));
      if (seen.size === seen.add(city).size) throw source.error('This city has been given before.', row);
      if (row.width > dimensions + 1 && METRICS.has(type))
        throw source.expected('the end of the line', row.at(dimensions + 1));
      const point = Array.from({ length: dimensions }, (_, axis) => {
        const coordinate = plainNumber(row.at(axis + 1).text);
        if (!Number.isFinite(coordinate)) throw source.expected('a coordinate', row.at(axis + 1));
        source.marks?.add(areMeasured ? 'weight' : 'other', row.at(axis + 1));
        return coordinate;
      });
      vertices.declare(city, row);
      // Latitude comes first, and north is up.
      const [x, y] = type === 'GEO' ? point.toReversed() : point;
      vertices.place(city, x, 0 - y);
      if (areMeasured) this.cities[city] = { point, line: source.keep(row) };
    }
    if (seen.size < size) throw source.error(miscount(size, seen.size, 'city', 'cities'), this.need('DIMENSION'));
  }

  /** Only the order of the entries counts, and not how the lines break. A zero off the diagonal is an edge. */
  private readMatrix(header: Span): void {
    const { builder } = this;
    const { size } = this.vertices(header);
    const format = this.need('EDGE_WEIGHT_FORMAT', header);
    const columnsOf = MATRIX_FORMATS.get(format.text);
    if (!columnsOf) throw builder.source.expected(`one of ${[...MATRIX_FORMATS.keys()].join(', ')}`, format);
    this.checkComplete(size);
    const words = this.words();
    let [expected, found] = [0, 0];
    for (let line = 0; line < size; line++) {
      const [first, end] = columnsOf(line, size);
      expected += end - first;
      for (let column = first, word; column < end && !(word = words.next()).done; column++, found++) {
        if (column === line) continue;
        builder.addEdge(line, column, word.value);
        builder.setAttribute(WEIGHT, word.value);
      }
    }
    while (!words.next().done) found++;
    if (found !== expected) throw builder.source.error(miscount(expected, found, 'entry', 'entries'), header);
    builder.weights.fallback = { name: WEIGHT, when: 'always' };
    if (this.specification.get('TYPE')?.text === 'ATSP')
      builder.source.notice('The problem is asymmetric. Read the two directions between cities as parallel edges.');
  }

  /** Pairs, or each vertex and its neighbours; -1 ends a list, and the section. */
  private readEdges(header: Span): void {
    const { source } = this.builder;
    const { vertex } = this.vertices(header);
    const arePairs = this.need('EDGE_DATA_FORMAT', header).text === 'EDGE_LIST';
    let from: number | undefined;
    let last = '';
    for (const word of this.words()) {
      if ((last = word.text) === '-1') from = undefined;
      else if (from === undefined) from = vertex(word);
      else {
        this.listed.push([from, vertex(word), source.keep(arePairs ? this.lines.row : word)]);
        if (arePairs) from = undefined;
      }
    }
    if (last !== '-1') throw source.cutShort('its edges, which end in -1');
  }

  private joinCities(): void {
    const { source } = this.builder;
    const { cities } = this;
    if (cities.length === 0) {
      const what = this.sections.has('TOUR_SECTION')
        ? 'is a tour through cities that another file has'
        : 'may be cut short';
      throw source.error(`The file has no coordinates, distances or edges. It ${what}.`, source.ending);
    }
    this.checkComplete(cities.length);
    for (let u = 0; u < cities.length; u++)
      for (let v = u + 1; v < cities.length; v++) this.addEdge(u, v, cities[u].line);
  }

  private addEdge(u: number, v: number, at: Span): void {
    const { builder, cities } = this;
    const entry = builder.addEdge(u, v, at);
    if (cities.length === 0) return;
    const type = this.need('EDGE_WEIGHT_TYPE', this.sections.get('NODE_COORD_SECTION'));
    const metric = METRICS.get(type.text);
    if (!metric)
      throw builder.source.error(
        `Distances of type ${quote(type.text)} are not read. These are: ${[...METRICS.keys()].join(', ')}.`,
        type,
      );
    const distance = metric.distance(cities[u].point, cities[v].point);
    if (!Number.isFinite(distance)) throw builder.source.error('This city is too far from another to measure.', at);
    builder.weights.attribute(WEIGHT)?.setNumber(entry, distance);
  }

  private checkComplete(size: number): void {
    const edges = (size * (size - 1)) / 2;
    if (edges <= HELD_LIMITS.edges) return;
    const message = `${figure(size)} cities have ${figure(edges)} edges, more than the limit of ${figure(HELD_LIMITS.edges)}.`;
    throw this.builder.source.error(message, this.need('DIMENSION'));
  }
}
