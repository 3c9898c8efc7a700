/** Finds out whether a table is a matrix, and where its names are. */
import { isZero } from '../builder/matrix-entry';
import { isWeightName } from '../builder/weight-names';
import { isNumeric, plainNumber, wholeNumber } from '../text/numbers';
import type { Row, Rows } from '../text/row';
import { STOP, type Token } from '../text/source';
import { findEnds, isCoordinateName, weakEnds } from './column-names';
import { shareOf } from './column-values';
import type { Table } from './table';

const SAMPLE_ROWS = 64;
const MOST_TITLE_ROWS = 3;
const NO_EDGE = /^(?:|[-–—.x?*∞]|--|#?n\/?a|nan|null|none|false|\+?inf(?:inity)?)$/i;
/** What R, pandas and spreadsheets call rows and columns that have no names. */
const AUTOMATIC = /^(?:[vx]|col(?:umn)? ?|row ?|\[,?)?\d+(?:,?\])?$/i;

export const isNoEdge = (text: string): boolean => NO_EDGE.test(text);
const isEntry = (text: string): boolean => isNumeric(text) || isNoEdge(text);
const isBlank = (text: string): boolean => isZero(text) || isNoEdge(text);

/** One way to see a table as entries with names above them, beside them, both or neither. */
export class MatrixLayout {
  readonly top?: Token[];
  readonly rows: Rows;
  /** How many entries a row has. */
  readonly width: number;
  /** The names and the entries of the first rows. */
  readonly left?: string[];
  private readonly entries: string[][];
  private readonly corner: string;

  constructor(
    readonly table: Table,
    /** The first rows, from the names on top if there are any. */
    readonly sample: readonly Row[],
    hasTop: boolean,
    readonly hasLeft: boolean,
    /** The size that a line above the matrix gives. */
    size?: number,
  ) {
    const [first] = sample;
    const body = sample.slice(hasTop ? 1 : 0);
    // The corner above the rows' names may be empty, hold a caption, or be left out.
    const hasCorner = hasTop && hasLeft && body[0].width <= first.width;
    this.corner = hasCorner ? first.at(0).text : '';
    if (hasTop)
      this.top = first
        .texts()
        .map((_, i) => first.at(i))
        .slice(hasCorner ? 1 : 0);
    if (hasLeft) this.left = body.map((row) => row.at(0).text);
    this.entries = body.map((row) => row.texts().slice(hasLeft ? 1 : 0));
    this.rows = table.rows.from(body[0].start);
    this.width =
      this.top?.length ??
      size ??
      (this.isTriangle ? this.height(Infinity) : Math.max(...this.entries.map(({ length }) => length)));
  }

  /** Whether each row stops at the diagonal. */
  get isTriangle(): boolean {
    return this.entries.length > 2 && this.entries.every((row, i) => row.length === i + 1 && isBlank(row[i]));
  }

  /** Whether the names beside the rows are those on top, in any order. */
  get sharesNames(): boolean {
    const top = new Set(this.topNames);
    return top.size > 0 && this.left !== undefined && this.left.every((name) => top.has(name));
  }

  /** Where both sides have names that differ, those that a person gave. */
  get isNamedByLeft(): boolean {
    return (
      this.left !== undefined &&
      !this.sharesNames &&
      !(this.top && isAutomatic(this.left) && !isAutomatic(this.topNames))
    );
  }

  /** Whether it can be read at all. */
  get isPossible(): boolean {
    const areNames = (names: string[] = []): boolean => new Set(names).size === names.length && !names.includes('');
    const hasRoom = this.entries.every((row) => row.length <= this.width && row.every(isEntry));
    return hasRoom && areNames(this.topNames) && areNames(this.left) && !isNumeric(this.corner);
  }

  /** Whether it shows itself to be an adjacency matrix. A size of three is also that of an edge list. */
  get isSquare(): boolean {
    const { width } = this;
    if (width < 2 || !this.isPossible) return this.hasStrayEntry;
    const height = this.height(width + 1);
    const isWhole = height === width || (height < width && !this.table.source.isWhole);
    if (this.sharesNames) return this.namesAreNotEntries && (isWhole || (height > 2 && !this.topNames.some(isNumeric)));
    // A matrix that is cut short is refused as one, and not read as something else.
    const isCutShort = width > 3 && height > 2 && height < width && this.diagonal.every(isBlank) && this.isSymmetric;
    return this.marginsFit && this.rowsAreFull && (isWhole ? this.entriesFit : isCutShort);
  }

  /** Whether the names on top and beside the rows can be those of one set of vertices, and not of an edge's columns. */
  private get marginsFit(): boolean {
    const { left, topNames: top } = this;
    const ends = isSeries(top) ? undefined : findEnds(top);
    if (ends && (ends.certain || this.width < 4)) return false;
    if (!left || !this.top) return left ? !left.some(isEntry) : areLabels(top);
    return isAutomatic(top) || isAutomatic(left) || String(top.map(letters)).startsWith(String(left.map(letters)));
  }

  /** Only a separator can leave an entry empty. */
  private get rowsAreFull(): boolean {
    return (
      this.isTriangle || this.table.separator !== undefined || this.entries.every(({ length }) => length >= this.width)
    );
  }

  /** The smaller the square, the more it takes to rule out chance. */
  private get entriesFit(): boolean {
    const { width, hasLeft, diagonal, isSymmetric, isBinary } = this;
    const isHollow = diagonal.every(isBlank);
    if (width > 3) return isHollow || isSymmetric || isBinary;
    if (width === 2) return hasLeft && isHollow && isSymmetric && !isBlank(this.entries[0][1] ?? '');
    const hasGaps = this.entries.some((row) => row.some((entry) => entry !== '' && isNoEdge(entry)));
    if (isHollow) return isSymmetric || isBinary || hasGaps || this.isTriangle || hasLeft;
    return isSymmetric && diagonal.every((entry) => plainNumber(entry) === 1);
  }

  private get diagonal(): string[] {
    return this.entries.slice(0, this.width).map((row, i) => row[i] ?? '');
  }

  /** Whether it is a square with nothing on its diagonal, whatever else speaks against it. */
  get isHollow(): boolean {
    const { width } = this;
    return width > 2 && this.isPossible && this.height(width + 1) === width && this.diagonal.every(isBlank);
  }

  /** Whether its rows are things of one kind and its columns of another, such as people and events. */
  get isTwoMode(): boolean {
    const { left, topNames: top } = this;
    if (!left || !this.top || top.length < 2 || left.length < 2 || !this.isPossible) return false;
    if ((findEnds(top) && !isSeries(top)) || top.some((name) => isWeightName(name) || isCoordinateName(name)))
      return false;
    if (left.some(isNumeric)) return this.isBinary && top.length > 2 && this.corner === '';
    const hasGaps =
      shareOf(
        this.entries.flatMap((row) => top.map((_, i) => row[i] ?? '')),
        isBlank,
      ) >=
      1 / 4;
    if (this.corner === '') return hasGaps || weakEnds(top).length === 0;
    return hasGaps && (this.isBinary || top.length > 2) && !top.some(isEntry);
  }

  /** Whether it is far wider than an edge, and all noughts and ones. */
  get isIncidence(): boolean {
    return (
      this.width > 3 && this.isPossible && this.isBinary && this.entries.every(({ length }) => length === this.width)
    );
  }

  /** The number of rows, counted up to `most`. */
  height(most: number): number {
    let height = 0;
    this.rows.inView(() => (++height >= most ? STOP : undefined));
    return height;
  }

  private get topNames(): string[] {
    return this.top?.map(({ text }) => text) ?? [];
  }

  /** The same names on both sides show a matrix even if a cell is bad, and its reader then points at that cell. */
  private get hasStrayEntry(): boolean {
    const isNamed = this.sharesNames && new Set(this.left).size > 2 && !this.topNames.some(isEntry);
    return isNamed && shareOf(this.entries.flat(), isEntry) > 3 / 4;
  }

  /** A symmetric matrix with an empty diagonal has its first row as its first column, just as names are. */
  private get namesAreNotEntries(): boolean {
    const top = this.topNames;
    // So are a line of counts and the edges below it, in a small graph.
    if (top.length < 4 && top.every(isNumeric) && !isAutomatic(top) && this.sample[0].width === top.length)
      return false;
    if (top.some(isNumeric) && !top.every(isEntry)) return this.corner === '';
    if (!top.every(isEntry) || !top.some(isNumeric) || (this.entries[0][0] ?? '') !== this.corner) return true;
    const numbers = top.map((name) => wholeNumber(name));
    const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
    return this.corner === '' && numbers[0] >= 0 && steps.every((step) => step === 1 || (step > 0 && top.length > 2));
  }

  private get isBinary(): boolean {
    return this.entries.every((row) => row.every((entry) => isBlank(entry) || plainNumber(entry) === 1));
  }

  private get isSymmetric(): boolean {
    const { entries } = this;
    const isSame = (a = '', b = ''): boolean =>
      a === b || (isBlank(a) && isBlank(b)) || plainNumber(a) === plainNumber(b);
    return entries.every((row, i) => entries.every((other, j) => i >= j || isSame(row[j], other[i])));
  }
}

/** The ways to see the table as a matrix, from the one with most names to the one with none. */
export function matrixLayouts(table: Table): MatrixLayout[] {
  const all = table.rows.first(SAMPLE_ROWS);
  const isAbove = (row: Row, i: number): boolean => i < MOST_TITLE_ROWS && row.filled === 1 && !row.at(0).is('0');
  const above = all.slice(
    0,
    Math.max(
      0,
      all.findIndex((row, i) => !isAbove(row, i)),
    ),
  );
  const sample = all.slice(above.length);
  if (sample.length < 2) return [];
  const size = wholeNumber(above.at(-1)?.at(0).text ?? '');
  const sides = [
    [true, true],
    [true, false],
    [false, true],
    [false, false],
  ];
  return sides.map(([top, left]) => new MatrixLayout(table, sample, top, left, size > 0 ? size : undefined));
}

const letters = (name: string): string => name.replace(/^X(?=\d)|[^\p{L}\p{N}]/gu, '').toLowerCase();

function isAutomatic(names: readonly string[]): boolean {
  const numbers = names.map((name) => (AUTOMATIC.test(name) ? Number(/\d+/.exec(name)?.[0]) : NaN));
  return numbers[0] <= 1 && numbers.every((number, i) => number === numbers[0] + i);
}

/** `E1, E2, E3`, whose first two would otherwise pass for the ends of an edge. */
function isSeries(names: readonly string[]): boolean {
  return names.length > 2 && new Set(names.map((name) => name.replace(/\d+/, ''))).size === 1;
}

function areLabels(names: readonly string[]): boolean {
  return !names.some(isNumeric) || isAutomatic(names);
}
