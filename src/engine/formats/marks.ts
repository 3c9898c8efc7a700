/** What each stretch of a text was taken for, so that an editor can show a misreading before anything runs. */
import { NumberList } from './builder/number-list';
import type { Stretch } from './lines';

/** `other` is what was used for anything else, such as a header or a label. */
export type MarkKind = 'vertex' | 'weight' | 'other' | 'skipped';
export type ShownMarks = Record<Exclude<MarkKind, 'other'>, Stretch[]>;

const KINDS: readonly MarkKind[] = ['skipped', 'other', 'vertex', 'weight'];
/** Separators are neither used nor skipped. */
const CONTENT = /[^\s,;|:()[\]{}](?:.*[^\s,;|:()[\]{}])?/g;

export class Marks {
  /** Whether whatever has no mark was skipped. In a nested format it is mostly syntax. */
  restIsSkipped = false;
  /** The start, the end and the kind of each. */
  private readonly marks = new NumberList(Int32Array);

  constructor(private readonly text: string) {}

  add(kind: MarkKind, { start, end }: Stretch): void {
    for (const number of [start, end, KINDS.indexOf(kind)]) this.marks.push(number);
  }

  /** The marks between two offsets. `skipped` overrules the others, since a self-loop is read and then dropped. */
  between(from: number, to: number): ShownMarks {
    const kindAt = new Int8Array(to - from).fill(-1);
    const marks = this.marks.view();
    for (const kind of [1, 2, 3, 0]) {
      for (let i = 0; i < marks.length; i += 3) {
        if (marks[i + 2] === kind && marks[i] < to && marks[i + 1] > from)
          kindAt.fill(kind, Math.max(0, marks[i] - from), marks[i + 1] - from);
      }
    }
    const shown: ShownMarks = { vertex: [], weight: [], skipped: [] };
    for (let start = 0, end = 0; start < kindAt.length; start = end) {
      while (kindAt[end] === kindAt[start]) end++;
      const kind = KINDS[kindAt[start]];
      const stretch = { start: from + start, end: from + end };
      if (kind === undefined && this.restIsSkipped) shown.skipped.push(...this.contentOf(stretch));
      else if (kind !== undefined && kind !== 'other') shown[kind].push(stretch);
    }
    return shown;
  }

  private contentOf({ start, end }: Stretch): Stretch[] {
    return Array.from(this.text.slice(start, end).matchAll(CONTENT), ({ 0: content, index }) => ({
      start: start + index,
      end: start + index + content.length,
    }));
  }
}
