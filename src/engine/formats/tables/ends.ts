/** Chooses the two columns that are the ends of the edges: by the user's word, by the header, or by the values. */
import { UserError } from '../../base/errors';
import { isWeightName } from '../builder/weight-names';
import { advise, counted, quote, type Way } from '../text/messages';
import { wholeNumber } from '../text/numbers';
import { allEnds, byNumbers, isIndexName, weakEnds } from './column-names';
import { Column, numbersEdges } from './column-values';
import { checkIsEdges, checkLayout } from './not-edges';
import type { Sample } from './table';

export type Pair = readonly [source: number, target: number];

/** Ends further to the right than this are found by their names only. */
const COLUMNS_COMPARED = 12;
const MOST_NAMES_SHOWN = 12;
/** A symbol, one of SIF's usual codes, or a word that is hardly a name. */
const RELATION =
  /^(?:[^\p{L}\p{N}]+|p[pdrm]|mp|g[li]|rc|cr|to|and|vs\.?|with|(?:interact|activate|inhibit|regulate|know|follow|cite|link)s.*)$/u;

/** The columns that `A,B` names. A name goes before a number, and may have a comma in it. */
export function namedPair(text: string, names: readonly string[] = [], width = names.length): Pair | undefined {
  const find = (word: string): number => {
    const named = names.includes(word)
      ? names.indexOf(word)
      : names.findIndex((name) => name.toLowerCase() === word.toLowerCase());
    const number = wholeNumber(word.replace(/^column /i, ''));
    return named >= 0 && word !== '' ? named : number <= width ? number - 1 : -1;
  };
  for (const { index } of text.matchAll(/,/g)) {
    const [source, target] = [find(text.slice(0, index).trim()), find(text.slice(index + 1).trim())];
    if (source >= 0 && target >= 0 && source !== target) return [source, target];
  }
  return undefined;
}

export function chosenEnds(text: string, { names, width }: Pick<Sample, 'names' | 'width'>): Pair {
  const pair = namedPair(text, names, width);
  if (pair) return pair;
  const columns = names
    ? `The columns are ${names.slice(0, MOST_NAMES_SHOWN).map(quote).join(', ')}.`
    : `The file has ${counted(width, 'column')}, and no header.`;
  throw new UserError(
    `The ends must be two columns, as A,B by name or by number from 1, not ${quote(text)}. ${columns}`,
  );
}

/** Says which it took, unless that is plain, and refuses a table that has no ends. */
export function detectEnds(sample: Sample): Pair {
  const { names, rows, width, table } = sample;
  const column = (index: number): Column => new Column(rows, index);
  const named = allEnds(names ?? []).find(({ source, target, certain }) => {
    const [u, v] = [column(source), column(target)];
    return certain || !(u.loops(v) > 3 / 4 || (u.isFractional && u.joins(v) < 1 / 2));
  });
  if (named?.certain) return [named.source, named.target];

  const all = Array.from({ length: Math.min(width, COLUMNS_COMPARED) }, (_, index) => column(index));
  const plain = all.filter(({ index }) => !names || !isWeightName(names[index]));
  const unindexed = plain.filter(({ index }) => !names || !isIndexName(names[index]));
  const candidates = [unindexed, plain].find(({ length }) => length > 1) ?? [column(0), column(1)];
  const usual: Pair = [candidates[0].index, candidates[1].index];
  const likeliest = named
    ? ([named.source, named.target] as const)
    : (byWeakNames(sample) ?? byValues(candidates, names));
  const ends = likeliest ?? usual;
  if (!named) checkLayout(sample, all);
  if (!likeliest) checkIsEdges(sample, column(ends[0]), column(ends[1]));

  const other = String(ends) !== String(usual) ? usual : likeliest ? undefined : runnerUp(candidates);
  const spare = unindexed.filter(({ index }) => !ends.includes(index)).length;
  if (other || (names && spare > 0 && (width > 3 || ends[0] > 0))) {
    const describe = ([u, v]: Pair): string =>
      names ? `${quote(names[u])} and ${quote(names[v])}` : `columns ${u + 1} and ${v + 1}`;
    const take = (pair: Pair): Way => [`take ${describe(pair)} as the ends`, { ends: byNumbers(pair, names) }];
    const taken = `Took ${describe(ends)} as the ends of each edge.`;
    const advice = other
      ? advise(taken, take(other))
      : advise(`${taken} Others can be chosen as the ends (--ends A,B).`);
    table.source.notice(advice.keeping(take(ends)), rows[0]);
  }
  return ends;
}

function byWeakNames({ names = [], rows }: Sample): Pair | undefined {
  const [first, second] = [new Column(rows, 0), new Column(rows, 1)];
  const found = weakEnds(names).find(({ source, target }) => {
    const [u, v] = [new Column(rows, source), new Column(rows, target)];
    const isUsualLikelier =
      !first.isUnique && (first.joins(second) > 0 || (u.isNumeric && !first.isNumeric && source > 1));
    return source === 0 || (!isUsualLikelier && !u.isFractional && (u.joins(v) > 0 || source === 1));
  });
  return found && [found.source, found.target];
}

/** Where the values speak against the first two columns and for two others. */
function byValues(columns: Column[], names?: readonly string[]): Pair | undefined {
  const [first, second, third] = columns;
  if (!third) return undefined;
  if (first.countsRows && second.isNumeric) {
    // The row's number equals its first end now and then, where real edges are seldom loops.
    const isId = names
      ? /link|line|edge|arc|road|id$/i.test(names[first.index])
      : columns.length > 3 && first.loops(second) > 0;
    const isBetter = isId && canBeEnds(second, third) && second.joins(third) > 0 && second.loops(third) === 0;
    return isBetter ? [second.index, third.index] : undefined;
  }
  if (first.joins(second) > 0) return undefined;
  const [related, later] = [aroundRelation(columns, names), afterLeadingColumns(columns)];
  return first.joins(third) > 0 ? (related ?? later) : (later ?? related);
}

const canBeEnds = (u: Column, v: Column): boolean => u.isNumeric === v.isNumeric && !u.isFractional && !v.isFractional;

/** With a relation between the ends, as in `ann knows bob`. */
function aroundRelation([first, second, third, ...more]: Column[], names?: readonly string[]): Pair | undefined {
  if (!canBeEnds(first, third) || second.joins(third) > 0) return undefined;
  const isFewer = second.distinct.size < third.distinct.size;
  const isKnown = second.values.every((value) => RELATION.test(value));
  // With numbers for ends, three columns fit two kinds of vertex and a weight as well.
  const isBetween = first.isNumeric
    ? !second.isNumeric && isFewer && first.joins(third) >= 1 / 2 && !names && more.length > 0
    : first.joins(third) >= 1 / 4 || (isFewer && !names && !second.isNumeric && second.distinct.size <= 3);
  // In `New York Boston 215`, the second word goes with the first, and a name of one word shifts the others.
  const isHalfAName = !names && (third.hasNumbers !== first.hasNumbers || second.goesWith(first));
  return isKnown || (isBetween && !isHalfAName) ? [first.index, third.index] : undefined;
}

/** With an id, a date or a weight before the ends. */
function afterLeadingColumns([first, ...later]: Column[]): Pair | undefined {
  const [second, third] = later;
  if (!first.isUnique && !(first.isNumeric && (first.isFractional || !second.isNumeric))) return undefined;
  for (const [i, u] of later.entries()) {
    const partners = u.isNumeric
      ? u === second && !(first.isWhole && second.isWhole)
        ? [third]
        : []
      : later.slice(i + 1);
    const v = partners.find((each) => canBeEnds(u, each) && u.joins(each) >= 1 / 2);
    if (v) return [u.index, v.index];
  }
  return undefined;
}

/** Two other columns that fit about as well as the first two. */
function runnerUp([first, second, third]: Column[]): Pair | undefined {
  if (!third || third.isFractional) return undefined;
  const { length } = first.values;
  if (first.countsRows && second.isWhole && third.isWhole)
    return length > 3 && numbersEdges(first, second, third) ? [second.index, third.index] : undefined;
  const mayBeRelation = first.isWhole && third.isWhole && !second.isNumeric && 2 * second.distinct.size <= length + 1;
  return mayBeRelation ? [first.index, third.index] : undefined;
}
