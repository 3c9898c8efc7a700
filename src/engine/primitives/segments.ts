/** Steps of a scan that go by segments: runs of rows that agree in their keys. */
import type { Field, Row } from './layout';
import { register } from './monoid';
import { compile } from './row-code';

/** How rows add up to a total. */
export interface Totals<F extends string, G extends string> {
  readonly fields: readonly Field<G>[];
  readonly initial?: Partial<Row<G>>;
  step(row: Row<F>, total: Row<G>): unknown;
}

/** Says of each row in turn whether it begins a segment, and remembers its keys. */
export function segmentStarts(keys: readonly string[]): (row: Row) => boolean {
  const source = `() => {
    let isFirst = true${keys.map((_, i) => `, key${i} = 0`).join('')};
    return (row) => {
      const starts = isFirst${keys.map((key, i) => ` || key${i} !== row[${JSON.stringify(key)}]`).join('')};
      isFirst = false;
      ${keys.map((key, i) => `key${i} = row[${JSON.stringify(key)}];`).join('')}
      return starts;
    };
  }`;
  return compile<() => (row: Row) => boolean>(source, () => source)();
}

/** A total, and the means to start it afresh. */
export function totalFor({ fields, initial }: Totals<string, string>): { total: Row; reset(): void } {
  const [{ held: total, copy }, { held: start }] = [register(fields), register(fields)];
  Object.assign(start, initial);
  return { total, reset: () => copy(start, total) };
}
