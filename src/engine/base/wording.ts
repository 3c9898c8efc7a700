/** How figures are written for people, the same in every host. */

export function count(value: number): string {
  // The first use of a locale takes 20 ms, which whole numbers can spare a command.
  return Number.isSafeInteger(value) ? String(value).replace(/\B(?=(\d{3})+$)/g, ',') : value.toLocaleString('en-US');
}

export function counted(value: number, noun: string, plural = `${noun}s`): string {
  return `${count(value)} ${value === 1 ? noun : plural}`;
}

/** Twelve digits hide the noise of adding doubles. */
export function decimal(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
}

/** Four digits, for where there is little room. */
export function shortNumber(value: number): string {
  return String(withInfinity(Number.isInteger(value) ? value : Number(value.toPrecision(4))));
}

/** A number that is not finite becomes text, which also lets it pass through JSON. */
export function withInfinity(value: number): number | string {
  return Number.isFinite(value) ? value : String(value).replace('Infinity', '∞');
}

export function byteSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function duration(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  if (seconds < 1) return `${Math.round(milliseconds)} ms`;
  if (seconds < 90) return `${Number(seconds.toPrecision(2))} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  const hours = seconds / 3600;
  return hours < 48 ? `${Number(hours.toPrecision(2))} h` : `${count(Number((hours / 24).toPrecision(2)))} days`;
}

/** Such as `2 leftovers, 1.5 MB`. */
export function amountOf(found: readonly { readonly bytes: number }[], noun: string): string {
  return `${counted(found.length, noun)}, ${byteSize(found.reduce((sum, { bytes }) => sum + bytes, 0))}`;
}

const LONGEST_NAME = 24;

/** A name that fits a label or a button. */
export function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}
