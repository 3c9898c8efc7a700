/** Which names of columns and attributes mean a weight. */

/** The likeliest first. */
export const WEIGHT_NAMES = ['weight', 'value', 'length', 'cost', 'distance', 'dist'];

const UNITS =
  '[kcm]?m|(?:kilo)?met(?:er|re)s?|mi|miles?|nmi?|ft|feet|m?s|secs?|seconds|mins?|minutes|h|hrs?|hours|k?g|eur|usd|gbp|chf';
/** What may stand beside such a word without making it something else, as `class` does in `weight_class`. */
const QUALIFIER = new RegExp(`^(?:edge|link|arc|total|road|route|travel|in|float|double|int|${UNITS})$`);
const MEASURE = new RegExp(`^(?:time|duration|delay|latency|price|fare|amount|count|score|capacity|${UNITS})$`);
const IDENTIFIER =
  /^(?:\w?id|no|nr|number|code|key|index|line|route|year|date|type|kind|class|zone|relation(?:ship)?|interaction)$/;
/** A unit in brackets, or a type after a colon, as Neo4j has it. */
const ANNOTATION = /\(.*\)|\[.*\]|:.*/g;

export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return spaced.replace(/(?<=[a-z]{2})(?=node|vertex)/, ' ').match(/\p{L}+|\d+/gu) ?? [];
}

/** For `Distance (km)`, `length_m` or `weights:float`, the index of its word among `WEIGHT_NAMES`. Otherwise -1. */
export function weightRank(name: string): number {
  if (name.length > 60) return -1;
  const [word, ...others] = wordsOf(name.replace(ANNOTATION, '')).filter((each) => !QUALIFIER.test(each));
  return word === undefined || others.length > 0 ? -1 : WEIGHT_NAMES.indexOf(word.replace(/s$/, ''));
}

export function isWeightName(name: string): boolean {
  return weightRank(name) >= 0;
}

/** Whether the name is too much like a weight's to pass over in silence, as Graphviz's `len` is. */
export function hintsAtWeight(name: string): boolean {
  return /^(?:w|wt|len)$|weight|length|cost|dist/i.test(name);
}

/** From 3 for a name like a weight's, and 2 for a measure, down to 0 for one that only tells things apart. */
export function likelihoodAsWeight(name: string): number {
  const words = wordsOf(name);
  if (hintsAtWeight(name)) return 3;
  if (IDENTIFIER.test(words.at(-1) ?? '')) return 0;
  return words.some((word) => MEASURE.test(word)) ? 2 : 1;
}
