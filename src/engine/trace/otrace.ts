/** The saved trace. docs/trace-format.md describes it; any change needs a new version, and the old must still open. */
import { gunzipSync, gzipSync } from 'node:zlib';
import { UserError } from '../base/errors';
import { digestOf, eventBytes } from './digest';
import { emptyEvents } from './recorder';
import { RECORD_WORDS, traceOf, isSound, type Recording } from './recording';
import { EVENT_BYTES, isAccess, Op, type ArrayInfo, type Events, type Round, type Totals, type Trace } from './trace';

const MAGIC = 'OTRACE';
/** A run on the block store is still written as version 1, which more releases open. */
const VERSIONS = { blocks: 1, native: 2 };
const VERSION = VERSIONS.native;
const PREAMBLE_BYTES = MAGIC.length + 2;
const MAX_BYTES = 2 ** 31 - 1;

/** A trace and the public facts of its run. It has no vertex name, weight or key in it. */
export interface SavedTrace {
  readonly algorithm: string;
  readonly parameters: Readonly<Record<string, string | number | boolean>>;
  readonly trace: Trace;
  /** Of a native program. The trace follows from it, and the parameter `block`. */
  readonly recording?: Recording;
}

interface Header extends Omit<SavedTrace, 'trace' | 'recording'> {
  readonly digest: string;
  readonly events: number;
  /** Their names, by number. */
  readonly arrays: readonly string[];
  readonly rounds: readonly Round[];
}

export function encodeTrace({ algorithm, parameters, trace, recording }: SavedTrace): Uint8Array {
  if (recording) {
    const { records, ...tables } = recording;
    const header = { algorithm, parameters, digest: trace.digest, ...tables, records: records.length / RECORD_WORDS };
    return pack(VERSIONS.native, header, [new Uint8Array(records.buffer, records.byteOffset, records.byteLength)]);
  }
  const { digest, events, arrays, rounds } = trace;
  const header: Header = {
    algorithm,
    parameters,
    digest,
    events: events.ops.length,
    arrays: arrays.map(({ name }) => name),
    rounds,
  };
  return pack(VERSIONS.blocks, header, eventBytes(events));
}

function pack(version: number, header: object, columns: readonly Uint8Array[]): Uint8Array {
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...columns]);
  return Buffer.concat([Buffer.from(MAGIC), Uint8Array.of(version, 0), gzipSync(body, { level: 3 })]);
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
  expect(version > 0, 'its version is 0');
  const body = attempt(
    () => gunzipSync(file.subarray(PREAMBLE_BYTES), { maxOutputLength: MAX_BYTES }),
    'it is cut short or altered',
  );
  let at = body.indexOf('\n') + 1;
  const header: Header = attempt(() => JSON.parse(body.toString('utf8', 0, at)), 'its header is not JSON');
  if (version === VERSIONS.native) return decodeNative(header as never, body.subarray(at));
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

type NativeHeader = Pick<Header, 'algorithm' | 'parameters' | 'digest'> &
  Omit<Recording, 'records'> & { records: number };

function decodeNative(header: NativeHeader | null, bytes: Uint8Array): SavedTrace {
  const block = Number(header?.parameters?.block);
  if (!header || typeof header.algorithm !== 'string' || !(block >= 1)) throw damaged('its header lacks a field');
  expect(bytes.length === 4 * RECORD_WORDS * header.records, 'it has more or fewer records than its header says');
  const { algorithm, parameters, digest, sites, regions, threads } = header;
  const recording = {
    function: String(header.function),
    records: new Uint32Array(Uint8Array.from(bytes).buffer),
    sites,
    regions,
    threads,
  };
  expect(
    attempt(() => isSound(recording), 'its header lacks a field'),
    'a record refers to nothing',
  );
  const trace = traceOf(recording, block);
  expect(trace.digest === digest, 'its records do not match its digest');
  return { algorithm, parameters, trace, recording };
}

const damaged = (fault: string): UserError => new UserError(`The saved trace is damaged: ${fault}.`);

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
  if (!sound) throw damaged(fault);
}

function attempt<T>(read: () => T, fault: string): T {
  try {
    return read();
  } catch {
    throw damaged(fault);
  }
}
