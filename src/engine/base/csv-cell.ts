export type Cell = string | number | boolean | null;

/**
 * A spreadsheet would run such text as a formula. Text that already has apostrophes before it gets one more, so that
 * the escape can be undone; and empty text gets one, to tell it from a cell with nothing in it.
 */
const NEEDS_APOSTROPHE = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r]|$)/;
const NEEDS_QUOTES = /[",;|\p{Cc}]|^[\s#%/{([]|\s$/u;

/** One CSV cell. Text stays text in a spreadsheet, and the CSV reader gives it back unchanged. */
export function csvCell(value: Cell): string {
  if (typeof value !== 'string') return value === null ? '' : Object.is(value, -0) ? '-0' : String(value);
  const text = NEEDS_APOSTROPHE.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Takes off the apostrophe that `csvCell` puts on. */
export function unescapeFormula(text: string): string {
  return text[0] === "'" && NEEDS_APOSTROPHE.test(text) ? text.slice(1) : text;
}
