/**
 * The inner loop of a scan. It is generated for each place in the code that scans: a loop that meets only one set of
 * callbacks has them compiled into it, and so is faster than a loop that all scans share.
 */
import type { Cursor } from './blocks';
import { DUMMY, Layout, type Row } from './layout';
import { blankRow, compile, loader, originOf, storer, type ChangeListener, type Load, type Store } from './row-code';

/** Sees each real row in order. Returning false turns it into a dummy. */
export type Step = (row: Row) => unknown;

/** Moves `count` rows from the cursors to `out`, from `at` on. The first of them is row `first` of the scan. */
export type Kernel = (cursors: readonly Cursor[], first: number, count: number, out: Int32Array, at: number) => void;

/** What a kernel reads. */
export interface KernelInput {
  /** One per cursor. */
  readonly layouts: readonly Layout[];
  /** Whether every row is real. Otherwise a row is a dummy when its first cursor's is. */
  readonly dense?: boolean;
  /** A field that counts the rows from 0, dummies included. */
  readonly index?: string;
}

type KernelMaker = (row: Row, loads: readonly Load[], steps: readonly Step[], store: Store) => Kernel;

export const NO_FIELDS = new Layout([]);

/** The steps see a row of `shape`, and what they leave of it is stored as `output`. */
export function scanKernel(
  input: KernelInput,
  shape: Layout,
  steps: readonly Step[],
  output: Layout,
  onChanged?: ChangeListener,
): Kernel {
  const { layouts, dense, index } = input;
  const loads = (layouts.length > 0 ? layouts : [NO_FIELDS]).map((layout, i) => loader(layout, shape, i === 0));
  const signatures = [...layouts, shape, output].map(({ signature }) => signature).join(' ');
  const key = `scan ${steps.map(originOf).join()} ${dense} ${JSON.stringify(index)} ${signatures}`;
  const make = compile<KernelMaker>(key, () => source(input, steps.length, output.width));
  return make(blankRow(shape), loads, steps, storer(output, shape, onChanged));
}

/** Nothing may follow the loop: V8 compiles it during its first run, and would give up at code that it had not yet seen. */
function source({ layouts: { length: cursors }, dense, index }: KernelInput, steps: number, width: number): string {
  const each = (length: number, text: (i: number) => string): string =>
    Array.from({ length }, (_, i) => text(i)).join('');
  const setUp = (i: number): string => `
    const { words: words${i}, stride: stride${i} } = cursors[${i}];
    let at${i} = cursors[${i}].at;
    cursors[${i}].at += count * stride${i};`;
  // Without cursors, the first loader reads nothing and only resets the row.
  const load = each(cursors, (i) => `loads[${i}](words${i}, at${i}, row);`) || 'loads[0](out, 0, row);';
  return `(row, loads, steps, store) => (cursors, first, count, out, at) => {
    ${each(cursors, setUp)}
    ${each(steps, (i) => `const step${i} = steps[${i}];`)}
    for (let i = 0; i < count; i++, at += ${width} ${each(cursors, (i) => `, at${i} += stride${i}`)}) {
      if (${dense ? 'true' : `words0[at0] !== ${DUMMY}`}) {
        ${load}
        ${index === undefined ? '' : `row[${JSON.stringify(index)}] = first + i;`}
        if (true ${each(steps, (i) => `&& step${i}(row) !== false `)}) {
          store(row, out, at);
          continue;
        }
      }
      ${each(width, (word) => `out[at + ${word}] = ${DUMMY};`)}
    }
  }`;
}

/** The kernel of a scan that changes nothing. */
export const copyRows: Kernel = ([cursor], _first, count, out, at) => {
  const { words, stride } = cursor;
  if (stride > 0) out.set(words.subarray(cursor.at, cursor.at + count * stride), at);
  else {
    for (let i = 0, from = cursor.at; i < count; i++, from += stride) {
      for (let word = 0; word < -stride; word++) out[at++] = words[from + word];
    }
  }
  cursor.at += count * stride;
};
