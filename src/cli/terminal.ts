/** What the command line prints, and where. */
import type { Place } from '../engine/base/errors';
import type { Progress } from '../engine/base/progress';

/** A vertex name could otherwise move the cursor or recolour the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );
}

export function located(message: string, place?: Partial<Place>): string {
  const where = [place?.file === '-' ? '<stdin>' : place?.file, place?.line]
    .filter((part) => part !== undefined)
    .join(':');
  return `${where || 'oblivious'}: ${message}`;
}

type Stream = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };

const ERASE_LINE = '\r\x1b[K';

export class Terminal {
  private showingProgress = false;
  private midLine = false;

  constructor(
    private readonly out: Stream,
    private readonly errors: Stream,
  ) {}

  /** One line that is rewritten in place, and only on a terminal. */
  readonly showProgress = ({ message }: Progress): void => {
    if (!this.errors.isTTY || this.midLine) return;
    this.errors.write(ERASE_LINE + printable(message).slice(0, (this.errors.columns || 80) - 1));
    this.showingProgress = true;
  };

  eraseProgress(): void {
    if (this.errors.isTTY) this.errors.write(ERASE_LINE);
    this.showingProgress = false;
  }

  print(...lines: string[]): void {
    void this.printPart(`${lines.map(printable).join('\n')}\n`);
  }

  printJson(value: object): void {
    void this.printPart(`${JSON.stringify(value)}\n`);
  }

  /** For text that comes in parts. Resolves once this part has been taken, or nobody is reading any more. */
  readonly printPart = (text: string): Promise<void> => {
    if (this.showingProgress) this.eraseProgress();
    // Progress would write over the unfinished line.
    this.midLine = Boolean(this.out.isTTY) && !text.endsWith('\n');
    return new Promise((taken) => this.out.write(text, () => taken()));
  };

  warn(line: string): void {
    if (this.showingProgress) this.eraseProgress();
    this.errors.write(`${printable(line)}\n`);
  }

  note(message: string, place?: Partial<Place>): void {
    this.warn(located(`note: ${message}`, place));
  }
}

/** Rows as lines whose columns line up. */
export function aligned(rows: readonly (readonly string[])[], indent = ''): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(width(column))).join('  ')).trimEnd());
}
