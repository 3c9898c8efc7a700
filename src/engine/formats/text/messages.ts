import { count as figure, counted } from '../../base/wording';

export { counted, figure };

const LONGEST_QUOTE = 40;

/** Text from a file, made fit for a one-line message. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{Cc}+/gu, ' ')}"`;
}

export function miscount(declared: number, found: number, one: string, many?: string): string {
  const hint = found < declared ? ' It may be cut short.' : '';
  return `The header declares ${counted(declared, one, many)}, but the file has ${figure(found)}.${hint}`;
}

/** How to override detection, in words that suit both the panel's dropdowns and the command line. */
export function choose(option: 'format' | 'weight', name: string): string {
  const argument = /^[\w-]+$/.test(name) ? name : quote(name);
  return `choose the ${option} ${quote(name)} (--${option} ${argument})`;
}
