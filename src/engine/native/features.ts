import type { Features } from '../leaks/game/features';
import { Kind, RECORD_WORDS, type Recording } from '../trace/recording';

const NAMES = [
  'the count',
  'the mean place',
  'the first place',
  'the last place',
  'the distance between turns',
  'the repeats',
];

/** A feature's name ends in the address of its instruction. */
export const siteOfFeature = (name: string): number => parseInt(name.replace(/.* 0x/, ''), 16);

/** By the index of a feature's name: what it says of a load or a store, and of a branch or a call. */
const MEANINGS = [
  ['the number of accesses', 'the number of turns'],
  ['the mean block', 'the mean target'],
  ['the first block', 'the first target'],
  ['the last block', 'the last target'],
  ['the distance in blocks', 'the distance between targets'],
  ['the number of repeated blocks', 'the number of repeated targets'],
];

/** `isPlace` says that only the differences of its values mean anything. */
export function meaningOf(feature: string): { text: string; isPlace: boolean } {
  const index = NAMES.findIndex((name) => feature.startsWith(name));
  return { text: MEANINGS[index][Number(/branch|call/.test(feature))], isPlace: index >= 1 && index <= 3 };
}

/** For each instruction: how often it ran, which blocks or targets it chose, and how each choice relates to the one before. */
export function featuresOf({ records, sites, regions }: Recording, block: number): Features {
  const sums = new Map<number, Float64Array>();
  // A heap block has no address, and is put somewhere by its key.
  const bases = regions.map(
    ({ base, key }) =>
      base ?? 2 ** 20 * [...key].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 65_521, 0),
  );
  for (let at = 0; at < records.length; at += RECORD_WORDS) {
    const [tag, kind, value] = [records[at], records[at] & 7, records[at + 2]];
    if (kind === Kind.return) continue;
    const place =
      kind <= Kind.store
        ? Math.floor((bases[records[at + 1]] + value) / block)
        : kind === Kind.allocate
          ? value
          : sites[value].address;
    const sum = sums.get(tag) ?? Float64Array.of(0, 0, place, place, 0, -1);
    sums.set(tag, sum);
    sum[0]++;
    sum[1] += place;
    sum[4] += Math.abs(place - sum[3]);
    sum[5] += Number(place === sum[3]);
    sum[3] = place;
  }
  const kinds = Object.keys(Kind);
  return new Map(
    [...sums].flatMap(([tag, sum]) =>
      NAMES.map(
        (name, i) =>
          [
            `${name} of the ${kinds[tag & 7]} at 0x${sites[tag >>> 3].address.toString(16)}`,
            i === 1 ? sum[1] / sum[0] : sum[i],
          ] as const,
      ),
    ),
  );
}
