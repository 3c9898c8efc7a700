const POINT = 46;
const ZERO = 48;
/** Room for any double written out in full. */
const LONGEST_NUMBER = 1100;
const EXACT_DIGITS = 15;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+\-−]?(?:nan|inf|infinity|∞)$/i;

/** The value of a run of digits, or -1 for any other text. */
export function wholeNumber(text: string): number {
  return wholeNumberAt(text, 0, text.length);
}

export function wholeNumberAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return start === end ? -1 : value;
}

/**
 * The usual weight, such as 12.5, or -1 for any other text. Both sides of the division are exact in a double, so it
 * rounds as `Number` does, in a fraction of the time.
 */
export function shortDecimal(text: string, start = 0, end = text.length): number {
  if (end - start > EXACT_DIGITS) return -1;
  let digits = 0;
  let scale = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      scale *= 10;
    } else if (digit === POINT - ZERO && scale === 0) scale = 1;
    else return -1;
  }
  const hasDigit = end - start > (scale === 0 ? 0 : 1);
  return hasDigit ? digits / (scale || 1) : -1;
}

/** A number as programs write it, or NaN. Unlike `Number`, this takes neither '' nor '0x1F'. */
export function plainNumber(text: string): number {
  const short = shortDecimal(text);
  if (short >= 0) return short;
  if (text.length > LONGEST_NUMBER) return NaN;
  if (PLAIN.test(text)) return Number(text);
  // East Asian keyboards type wide digits, word processors a true minus sign, and Fortran a D for the exponent.
  const respelled = text
    .replace(/[！-～]+/g, (wide) => wide.normalize('NFKC'))
    .trim()
    .replace('−', '-')
    .replace(/d/i, 'e');
  return PLAIN.test(respelled) ? Number(respelled) : NaN;
}

/** One way in which people write numbers in tables. Returns NaN for text that is not written that way. */
export type Notation = (text: string) => number;

function notation(decimal: string, grouping: string): Notation {
  const separator = new RegExp(`[${grouping}'’ \u00a0\u202f]`, 'g');
  const grouped = new RegExp(`^[+\\-−]?[1-9]\\d{0,2}(?:${separator.source}\\d{3}){1,100}(?:[${decimal}]\\d*)?$`);
  return (text) => {
    const value = text.includes(grouping) ? NaN : plainNumber(decimal === '.' ? text : text.replace(decimal, '.'));
    if (!Number.isNaN(value) || !grouped.test(text)) return value;
    return plainNumber(text.replace(separator, '').replace(decimal, '.'));
  };
}

/** 1,234.5 */
export const DECIMAL_POINT = notation('.', ',');
/** 1.234,5 */
export const DECIMAL_COMMA = notation(',', '.');

/** Whether the text is meant as a number, in any notation, even one that no weight can be. */
export function isNumeric(text: string): boolean {
  if (text.length > LONGEST_NUMBER) return false;
  return !Number.isNaN(DECIMAL_POINT(text)) || !Number.isNaN(DECIMAL_COMMA(text)) || NOT_FINITE.test(text);
}
