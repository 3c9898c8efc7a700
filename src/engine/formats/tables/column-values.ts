/** What the first values of a table's columns say about them. The ends of edges are known by this: they join up. */
import { isNumeric, plainNumber, wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';
import { findEnds } from './column-names';

export function shareOf<T>(items: readonly T[], test: (item: T, index: number) => boolean): number {
  return items.filter(test).length / (items.length || 1);
}

export class Column {
  readonly values: readonly string[];
  readonly distinct: ReadonlySet<string>;
  readonly isNumeric: boolean;

  constructor(
    rows: readonly Row[],
    readonly index: number,
  ) {
    this.values = rows.map((row) => row.at(index).text);
    this.distinct = new Set(this.values);
    this.isNumeric = shareOf(this.values, isNumeric) > 1 / 2;
  }

  get isWhole(): boolean {
    return this.values.every((value) => wholeNumber(value) >= 0);
  }

  get hasNumbers(): boolean {
    return this.values.some(isNumeric);
  }

  /** Whether it measures something. `2.0` may still be a vertex, as numpy writes one. */
  get isFractional(): boolean {
    return this.isNumeric && shareOf(this.values, (value) => !Number.isInteger(plainNumber(value))) >= 1 / 2;
  }

  /** Whether each row has a value of its own. */
  get isUnique(): boolean {
    return this.values.length > 1 && this.distinct.size === this.values.length;
  }

  get countsRows(): boolean {
    const first = wholeNumber(this.values[0] ?? '');
    return first >= 0 && this.values.every((value, i) => wholeNumber(value) === first + i);
  }

  /** As the numbers of rows do, after some have been filtered out. */
  get rises(): boolean {
    const numbers = this.values.map((value) => wholeNumber(value));
    return numbers.every((number, i) => number > (numbers[i - 1] ?? -1));
  }

  /** Whether each value of either always stands beside the same value of the other. */
  goesWith(other: Column): boolean {
    const pairs = new Set(this.values.map((value, i) => `${value}\n${other.values[i]}`)).size;
    return pairs === this.distinct.size && pairs === other.distinct.size;
  }

  /** The share of the rows that have the same value in both. */
  loops(other: Column): number {
    return shareOf(this.values, (value, i) => value === other.values[i]);
  }

  /** The share of the rows, loops aside, with a value that the other of the two columns has too. */
  joins(other: Column): number {
    return shareOf(this.values, (value, i) => {
      const beside = other.values[i];
      return (
        value !== beside &&
        ((value !== '' && other.distinct.has(value)) || (beside !== '' && this.distinct.has(beside)))
      );
    });
  }

  /** The share of the rows with a value that is in some other row too, in either column. */
  recurs(other: Column): number {
    const uses = new Map<string, number>();
    for (const value of [...this.values, ...other.values]) uses.set(value, (uses.get(value) ?? 0) + 1);
    return shareOf(this.values, (value, i) => uses.get(value) !== 1 || uses.get(other.values[i]) !== 1);
  }
}

/** Whether the first column numbers edges between the other two. A path, or a tree's parents, counts its rows too. */
export function numbersEdges(first: Column, second: Column, third: Column): boolean {
  if (!first.countsRows || third.isFractional || second.joins(third) === 0) return false;
  const steps = second.values.map((value, i) => wholeNumber(value) - wholeNumber(first.values[i]));
  return !second.isWhole || !(shareOf(steps, (step) => step === 1) > 1 / 2 || steps.every((step) => step < 0));
}

/** R numbers the rows, and leaves that column out of the header. */
export function hasRowNumbers(header: Row, rows: readonly Row[]): boolean {
  if (rows.length === 0 || header.width < 2 || rows.some(({ width }) => width !== header.width + 1)) return false;
  const [first, second, third] = [0, 1, 2].map((index) => new Column(rows, index));
  if (rows.every((row) => row.at(0).quoted)) return first.rises;
  const names = header.texts();
  if (names.length > 2) return first.countsRows && (findEnds(names) !== undefined || second.recurs(third) > 1 / 2);
  return findEnds(names) !== undefined && numbersEdges(first, second, third);
}

/** The width that most rows have; the earliest such, if there is a tie. */
export function usualWidth(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const { filled } of rows) tally.set(filled, (tally.get(filled) ?? 0) + 1);
  return [...tally].reduce((best, next) => (next[1] > best[1] ? next : best), [0, 0])[0];
}

/** Whether the row's first two fields are spelled like vertices of the others: `n1` like `n23`, `Oslo` like `Rome`. */
export function hasUsualShape(row: Row, others: Row[]): boolean {
  const shapesOf = (of: Row): string[] => [0, 1].map((column) => shapeOf(of.at(column).text));
  const usual = new Set(others.flatMap(shapesOf));
  return shapesOf(row).every((shape) => usual.has(shape));
}

function shapeOf(name: string): string {
  return name
    .replace(/\p{Lu}/gu, 'A')
    .replace(/\p{Ll}/gu, 'a')
    .replace(/\p{Lo}/gu, 'o')
    .replace(/\d+/g, '0')
    .replace(/(.)\1+/g, '$1+');
}
