/** Recordings as the panels plot them: side by side in step, and with only the memory that is touched. */
import { Differences } from '../trace/differences';
import {
  ALLOCATIONS,
  CODE,
  isSeen,
  Kind,
  RECORD_WORDS,
  TraceBuilder,
  type Frame,
  type Recording,
} from '../trace/recording';
import type { Trace } from '../trace/trace';
import type { Alignment } from './align';
import { ownFrame } from './source-lines';

export const WAITING = 'waiting for the other run';
/** With more, the heap blocks from one line share a name and a band. */
const MOST_BANDS = 300;

export interface PicturedRun {
  readonly recording: Recording;
  /** With steps of waiting where the other run takes longer. */
  readonly trace: Trace;
  /** By time: the index of the record, or -1 for a wait, and the site of its innermost own line, or -1. */
  readonly records: Int32Array;
  readonly owners: Int32Array;
}

/** The stretches at which two runs differ, in the time of their picture. */
export class AlignedDifferences extends Differences {
  readonly length: number;

  constructor(recordings: readonly Recording[], { stretches }: Alignment) {
    super();
    let [time, done] = [0, 0];
    for (const [from, to, otherFrom, otherTo] of stretches) {
      time += seenIn(recordings[0], done, from);
      const length = Math.max(1, seenIn(recordings[0], from, to), seenIn(recordings[1], otherFrom, otherTo));
      this.add(time, (time += length));
      done = to;
    }
    this.length = time + seenIn(recordings[0], done, recordings[0].records.length / RECORD_WORDS);
  }
}

function seenIn({ records }: Recording, from: number, to: number): number {
  let seen = 0;
  for (let index = from; index < to; index++) if (isSeen(records[RECORD_WORDS * index] & 7)) seen++;
  return seen;
}

export const lineOfSite = ({ sites }: Recording, site: number): Frame | undefined =>
  ownFrame(sites[site]?.frames ?? []);

export function picture(recordings: readonly Recording[], block: number, alignment?: Alignment): PicturedRun[] {
  const merged = recordings.some(({ regions }) => regions.length > MOST_BANDS);
  const bands = new Map<string, { name: string; places: Map<number, number> }>();
  const band = (key: string, name = key): Map<number, number> =>
    (bands.get(key) ?? bands.set(key, { name, places: new Map() }).get(key))?.places ?? new Map();
  if (alignment?.stretches.some(([a, b, c, d]) => b - a !== 1 || d - c !== 1)) band(WAITING).set(0, 0);
  const numbers = new Map<string, number>();
  /** By run: a record's band, and its place there before the gaps are closed. */
  const locators = recordings.map(({ regions, sites }) => {
    const keys = regions.map(({ key, name, origin }) => (merged && origin ? name.replace(/block \d+/, 'blocks') : key));
    const shifts = regions.map(({ key, origin }) =>
      merged && origin ? 2 ** 32 * (numbers.get(key) ?? numbers.set(key, numbers.size).size - 1) : 0,
    );
    return (kind: number, region: number, value: number): [string, number, string?] =>
      kind <= Kind.store
        ? [
            keys[region],
            shifts[region] + Math.floor(value / block),
            merged && regions[region].origin ? undefined : regions[region].name,
          ]
        : kind === Kind.allocate
          ? [ALLOCATIONS, value]
          : [CODE, sites[value].address];
  });
  recordings.forEach(({ records }, side) => {
    for (let at = 0; at < records.length; at += RECORD_WORDS) {
      if (!isSeen(records[at] & 7)) continue;
      const [key, place, name] = locators[side](records[at] & 7, records[at + 1], records[at + 2]);
      band(key, name).set(place, 0);
    }
  });
  for (const { places } of bands.values())
    Float64Array.from(places.keys())
      .sort()
      .forEach((place, rank) => places.set(place, rank));
  const arrayOf = new Map([...bands.keys()].map((key, array) => [key, array]));
  const arrays = [...bands.values()].map(({ name, places }) => ({ name, blocks: places.size }));
  const length = alignment
    ? new AlignedDifferences(recordings, alignment).length
    : seenIn(recordings[0], 0, recordings[0].records.length / RECORD_WORDS);

  return recordings.map((recording, side) => {
    const builder = new TraceBuilder(recording, arrays, block, (...record) => {
      const [key, place] = locators[side](...record);
      return [arrayOf.get(key) ?? 0, band(key).get(place) ?? 0];
    });
    const hasLine = recording.sites.map((_, site) => lineOfSite(recording, site) !== undefined);
    const [records, owners, callers] = [new Int32Array(length).fill(-1), new Int32Array(length).fill(-1), [-1]];
    let [time, index] = [0, 0];
    const addUpTo = (end: number): void => {
      for (; index < end; index++) {
        const tag = recording.records[RECORD_WORDS * index];
        const owner = hasLine[tag >>> 3] ? tag >>> 3 : callers[callers.length - 1];
        builder.add(index);
        if ((tag & 7) === Kind.call) callers.push(owner);
        if (isSeen(tag & 7)) [records[time], owners[time++]] = [index, owner];
        else callers.pop();
      }
    };
    for (const stretch of alignment?.stretches ?? []) {
      addUpTo(stretch[2 * side]);
      const end =
        time +
        Math.max(1, seenIn(recordings[0], stretch[0], stretch[1]), seenIn(recordings[1], stretch[2], stretch[3]));
      addUpTo(stretch[2 * side + 1]);
      for (; time < end; time++) builder.wait();
    }
    addUpTo(recording.records.length / RECORD_WORDS);
    return { recording, trace: withoutCountingWaits(builder.finish(), records, block), records, owners };
  });
}

/** A wait is drawn as a read, but is none. */
function withoutCountingWaits(trace: Trace, records: Int32Array, block: number): Trace {
  const waitsBefore = new Uint32Array(records.length + 1);
  records.forEach((record, time) => (waitsBefore[time + 1] = waitsBefore[time] + Number(record < 0)));
  const rounds = trace.rounds.map((round) => {
    const waits = waitsBefore[round.end] - waitsBefore[round.start];
    return {
      ...round,
      reads: round.reads - waits,
      bytes: round.bytes - waits * block,
      roundTrips: round.roundTrips - waits,
    };
  });
  return { ...trace, rounds };
}
