const TYPED = /^(?:2(?:\^|\*\*)(\d\d?)|(\d+(?:\.\d+)?(?:e\d\d?)?)\s?([kmg]?))$/i;
const GROUPED = /^\d{1,3}(?:[,_]\d{3})+$/;

/**
 * A whole number as people type it: 65536, 65,536, 1e6, 2^16 or 64k. Undefined for any other text.
 * @param thousand what k stands for: 1,024 in sizes of blocks and memory, and 1,000 in counts
 */
export function typedCount(text: string, thousand: 1000 | 1024): number | undefined {
  const [typed, power, digits, suffix] = TYPED.exec(GROUPED.test(text) ? text.replace(/[,_]/g, '') : text) ?? [];
  // 1.000 is a thousand to some and one to others.
  if (typed === undefined || /^\d+\.\d+$/.test(typed)) return undefined;
  const value = power
    ? 2 ** Number(power)
    : Number(digits) * thousand ** ['', 'k', 'm', 'g'].indexOf(suffix.toLowerCase());
  const whole = Math.round(value);
  return Number.isSafeInteger(whole) && Math.abs(value - whole) < 1e-6 ? whole : undefined;
}

/** A `size` is of a block or of memory, a `count` of vertices or edges, and `any` is a setting. */
export type NumberKind = 'size' | 'count' | 'any';

/** The number, or else the rest of a sentence that begins with the field's name. */
export function typedNumber(text: string, kind: NumberKind): number | string {
  if (kind !== 'any')
    return typedCount(text, kind === 'size' ? 1024 : 1000) ?? `must be a whole number, not “${text}”.`;
  if (Number.isFinite(Number(text))) return Number(text);
  return `must be a number, not “${text}”.${text.includes(',') ? ' Write it with no comma, as in 0.5 or 1000.' : ''}`;
}
