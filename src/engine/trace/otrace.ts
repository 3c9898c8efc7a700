/** The saved trace. docs/trace-format.md describes it; any change needs a new version, and the old must still open. */
import { constants, gunzipSync, gzipSync, type ZlibOptions } from 'node:zlib';
import { UserError } from '../base/errors';
import { memoryLimit } from '../base/memory-limit';
import { count } from '../base/wording';
import { digestOf, eventBytes } from './digest';
import { emptyEvents } from './recorder';
import { RECORD_WORDS, traceOf, isSound, type Recording } from './recording';
import { EVENT_BYTES, isAccess, Op, type ArrayInfo, type Events, type Round, type Totals, type Trace } from './trace';

const MAGIC = 'OTRACE';
/** A run on the block store is still written as version 1, which more releases open. */
const VERSIONS = { blocks: 1, native: 2 };
const VERSION = VERSIONS.native;
const PREAMBLE_BYTES = MAGIC.length + 2;
const LINE_FEED = 10;

/** The most that a file may hold or claim. docs/trace-format.md says why a real run stays within each. */
export const TRACE_LIMITS = {
  bytes: 2 ** 31 - 1,
  headerBytes: 2 ** 29,
  headerObjects: 6_000_000,
  headerValues: 60_000_000,
  parameter: 500_000_000,
  records: 20_000_000,
};
/** The parameters that count something, and so tell a reader of the trace how much room to make. */
const COUNTS = {
  vertices: 'vertices',
  edges: 'edges',
  queries: 'queries',
  block: 'rows in a block',
  memory: 'rows of memory',
};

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
  const packed = file.subarray(PREAMBLE_BYTES);
  const line = headerLine(packed);
  const header: Header = attempt(() => JSON.parse(line.toString()), 'its header is not JSON');
  const unpackRest: Unpacker = (items, itemBytes, what) => {
    const [size, fault] = [line.length + items * itemBytes, `it has more or fewer ${what} than its header says`];
    expect(Number.isInteger(items) && items >= 0, fault);
    limit(size, mostBytes(), 'bytes once unpacked');
    // With room for all of it in one chunk, zlib makes no second copy.
    const body = unpack(packed, { maxOutputLength: size, chunkSize: size + constants.Z_MIN_CHUNK });
    if (body?.length !== size) throw damaged(fault);
    return body.subarray(line.length);
  };
  return version === VERSIONS.native ? decodeNative(header as never, unpackRest) : decodeBlocks(header, unpackRest);
}

/** Gives what follows the header, if that is within the limits and as long as the header says. */
type Unpacker = (items: number, itemBytes: number, what: string) => Buffer;

/** The events are held twice while they are read. */
const mostBytes = (): number => Math.min(TRACE_LIMITS.bytes, Math.floor(memoryLimit() / 2));

/** Unpacks little more than the header, which says how much else there should be. */
function headerLine(packed: Buffer): Buffer {
  const most = mostBytes();
  for (let taken = 4096; ; taken *= 2) {
    const start = unpack(packed.subarray(0, taken), { maxOutputLength: most, finishFlush: constants.Z_SYNC_FLUSH });
    if (!start) throw tooLarge(most, 'bytes once unpacked');
    const end = start.indexOf(LINE_FEED) + 1;
    limit(end || start.length, TRACE_LIMITS.headerBytes, 'bytes in its header');
    if (end > 0) return withFewValues(start.subarray(0, end));
    expect(/^\s*(\{|$)/.test(start.toString('latin1', 0, 64)), 'its header is not JSON');
    expect(taken < packed.length, 'it is cut short or altered');
  }
}

/** Three bytes of JSON can become an object twenty times that size, so they are counted before they are parsed. */
function withFewValues(json: Buffer): Buffer {
  const [comma, brace, bracket] = Buffer.from(',{[');
  let [objects, values] = [0, 0];
  for (let at = 0; at < json.length; at++) {
    if (json[at] === comma) values++;
    else if (json[at] === brace || json[at] === bracket) objects++;
  }
  limit(objects, TRACE_LIMITS.headerObjects, 'objects in its header');
  limit(values, TRACE_LIMITS.headerValues, 'values in its header');
  return json;
}

/** Undefined if there is more than `maxOutputLength`. */
function unpack(packed: Buffer, options: ZlibOptions): Buffer | undefined {
  try {
    return gunzipSync(packed, options);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw damaged('it is cut short or altered');
  }
}

function decodeBlocks(header: Header, unpackRest: Unpacker): SavedTrace {
  expect(isHeader(header), 'its header lacks a field');
  for (const [name, what] of Object.entries(COUNTS))
    limit(Number(header.parameters[name]), TRACE_LIMITS.parameter, what);
  const body = unpackRest(header.events, EVENT_BYTES, 'events');

  let at = 0;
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

function decodeNative(header: NativeHeader | null, unpackRest: Unpacker): SavedTrace {
  const block = Number(header?.parameters?.block);
  if (!header || typeof header.algorithm !== 'string' || !(block >= 1)) throw damaged('its header lacks a field');
  limit(header.records, TRACE_LIMITS.records, 'records');
  const bytes = unpackRest(header.records, 4 * RECORD_WORDS, 'records');
  const { algorithm, parameters, digest, sites, regions, threads } = header;
  const recording = {
    function: String(header.function),
    records: new Uint32Array(new Uint8Array(bytes).buffer),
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
const tooLarge = (most: number, what: string): UserError =>
  new UserError(`The saved trace is too large to open: a trace may have at most ${count(most)} ${what}.`);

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

function limit(claimed: number, most: number, what: string): void {
  if (claimed > most) throw tooLarge(most, what);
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
