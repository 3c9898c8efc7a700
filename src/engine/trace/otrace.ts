/** The saved trace. docs/trace-format.md describes it; any change needs a new version, and the old must still open. */
import { gunzipSync, gzipSync } from 'node:zlib';
import { UserError } from '../base/errors';
import { digestOf, eventBytes } from './digest';
import { emptyEvents } from './recorder';
import { EVENT_BYTES, isAccess, Op, type ArrayInfo, type Events, type Round, type Totals, type Trace } from './trace';

const MAGIC = 'OTRACE';
const VERSION = 1;
const PREAMBLE_BYTES = MAGIC.length + 2;
const MAX_BYTES = 2 ** 31 - 1;

/** A trace and the public facts of its run. It has no vertex name, weight or key in it. */
export interface SavedTrace {
  readonly algorithm: string;
  readonly parameters: Readonly<Record<string, string | number | boolean>>;
  readonly trace: Trace;
}

interface Header extends Omit<SavedTrace, 'trace'> {
  readonly digest: string;
  readonly events: number;
  /** Their names, by number. */
  readonly arrays: readonly string[];
  readonly rounds: readonly Round[];
}

export function encodeTrace({ algorithm, parameters, trace }: SavedTrace): Uint8Array {
  const { digest, events, arrays, rounds } = trace;
  const header: Header = {
    algorithm,
    parameters,
    digest,
    events: events.ops.length,
    arrays: arrays.map(({ name }) => name),
    rounds,
  };
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...eventBytes(events)]);
  return Buffer.concat([Buffer.from(MAGIC), Uint8Array.of(VERSION, 0), gzipSync(body, { level: 3 })]);
}

export function decodeTrace(bytes: Uint8Array): SavedTrace {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < PREAMBLE_BYTES || file.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new UserError(`This is not a saved trace: it does not begin with "${MAGIC}".`);
  }
  const version = file.readUInt16LE(MAGIC.length);
  if (version > VERSION) {
    throw new UserError(
      `This trace has format version ${version}, and this release reads up to version ${VERSION}. Update to open it.`,
    );
  }
  expect(version === VERSION, 'its version is 0');
  const body = attempt(
    () => gunzipSync(file.subarray(PREAMBLE_BYTES), { maxOutputLength: MAX_BYTES }),
    'it is cut short or altered',
  );
  let at = body.indexOf('\n') + 1;
  const header: Header = attempt(() => JSON.parse(body.toString('utf8', 0, at)), 'its header is not JSON');
  expect(isHeader(header), 'its header lacks a field');
  expect(body.length - at === header.events * EVENT_BYTES, 'it has more or fewer events than its header says');

  const events = emptyEvents(header.events);
  for (const column of eventBytes(events)) at += body.copy(column, 0, at);
  expect(digestOf(events) === header.digest, 'its events do not match its digest');
  const { arrays, totals } = replay(events, header.arrays);
  const { algorithm, parameters, rounds, digest } = header;
  expect(
    rounds.every((round, index) => isRound(round, index, totals.reads + totals.writes)),
    'a round lies outside the run',
  );
  return { algorithm, parameters, trace: { events, arrays, rounds, totals, digest } };
}

function replay(events: Events, names: readonly string[]): { arrays: ArrayInfo[]; totals: Totals } {
  const arrays: ArrayInfo[] = [];
  const totals = { reads: 0, writes: 0, bytes: 0, roundTrips: 0 };
  events.ops.forEach((op, i) => {
    const [array, start, count] = [events.arrays[i], events.starts[i], events.counts[i]];
    if (op === Op.allocate) {
      expect(array === arrays.length, 'its arrays are out of order');
      arrays.push({ name: String(names[array] ?? ''), blocks: count, blockBytes: start });
      return;
    }
    expect(op <= Op.free && start + count <= arrays[array]?.blocks, 'an event lies outside its array');
    if (!isAccess(op)) return;
    totals[op === Op.read ? 'reads' : 'writes'] += count;
    totals.bytes += count * arrays[array].blockBytes;
    totals.roundTrips += events.opens[i];
  });
  return { arrays, totals };
}

function isHeader(header: Header | null): boolean {
  return (
    typeof header?.algorithm === 'string' &&
    header.parameters instanceof Object &&
    Number.isInteger(header.events) &&
    Array.isArray(header.arrays) &&
    Array.isArray(header.rounds)
  );
}

function isRound(round: Round | null, index: number, accesses: number): boolean {
  if (typeof round?.name !== 'string') return false;
  const { parent, start, end, reads, writes, bytes, roundTrips } = round;
  const counts = [parent + 1, start, end - start, accesses - end, reads, writes, bytes, roundTrips];
  return parent < index && counts.every((value) => Number.isInteger(value) && value >= 0);
}

function expect(sound: boolean, fault: string): void {
  if (!sound) throw new UserError(`The saved trace is damaged: ${fault}.`);
}

function attempt<T>(read: () => T, fault: string): T {
  try {
    return read();
  } catch {
    throw new UserError(`The saved trace is damaged: ${fault}.`);
  }
}
