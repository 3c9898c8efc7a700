/** What the first values of a table's columns say about them. The ends of edges are known by this: they join up. */
import { isNumeric, plainNumber, wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';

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
