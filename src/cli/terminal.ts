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
  const where = [place?.file, place?.line].filter((part) => part !== undefined).join(':');
  return `${where || 'oblivious'}: ${message}`;
}

let showingProgress = false;
let midLine = false;

/** One line that is rewritten in place, and only on a terminal. */
export function showProgress({ message }: Progress): void {
  if (!process.stderr.isTTY || midLine) return;
  process.stderr.write(`\r\x1b[K${printable(message).slice(0, (process.stderr.columns || 80) - 1)}`);
  showingProgress = true;
}

export function eraseProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}

function write(stream: NodeJS.WriteStream, text: string): void {
  if (showingProgress) eraseProgress();
  showingProgress = false;
  stream.write(`${text}\n`);
}

export function print(...lines: string[]): void {
  write(process.stdout, lines.map(printable).join('\n'));
}

export function printJson(value: object): void {
  write(process.stdout, JSON.stringify(value));
}

/** For text that comes in parts. Resolves once this part has been taken, or nobody is reading any more. */
export function printPart(text: string): Promise<void> {
  if (showingProgress) eraseProgress();
  // Progress would write over the unfinished line.
  [showingProgress, midLine] = [false, process.stdout.isTTY && !text.endsWith('\n')];
  return new Promise((taken) => process.stdout.write(text, () => taken()));
}

export function warn(line: string): void {
  write(process.stderr, printable(line));
}

/** Rows as lines whose columns line up. */
export function aligned(rows: readonly (readonly string[])[], indent = ''): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(width(column))).join('  ')).trimEnd());
}
