/** What a run will cost, found in about a second however long the run would take. */
import { byteSize, count, duration } from '../base/wording';
import type { Parameters } from '../catalog/parameters';
import { fitsInMemory, planSort, sortCost } from '../primitives/sort-plan';
import { countRequests } from '../storage/s3-requests';
import { accessCount, Op, type Trace } from '../trace/trace';
import type { RunSetup } from './input-graph';
import { dryRun } from './run';

export interface Estimate {
  /** `rough` is to within a factor of about three. `least` is a lower bound, which is all there is for a user's algorithm. */
  readonly accuracy: 'exact' | 'rough' | 'least';
  readonly accesses: number;
  readonly bytes: number;
  /** The length of the trace as it is kept. */
  readonly events: number;
  /** The most that the server holds at a time. */
  readonly storedBytes: number;
  /** The requests that the run makes of S3, if it is on S3. */
  readonly requests?: number;
}

export interface EstimateOptions {
  /** Milliseconds for a dry run at the full size, and failing that for smaller ones. */
  readonly whole: number;
  readonly samples: number;
  readonly onS3?: boolean;
}

export const TIME_LIMITS: EstimateOptions = { whole: 700, samples: 350 };
const OUT_OF_TIME = new Error('The dry run takes too long.');
/** Below this many vertices or edges a graph has too few rounds to stand for a large one. */
const FEWEST = 16;
/** The usual size of a record, for blocks that no dry run has seen. */
const RECORD_BYTES = 16;

/** Whether the run is sure to be over before an estimate could be read. */
export function isBrief({ algorithm, parameters }: RunSetup): boolean {
  const { vertices, edges, queries = 0, block } = parameters;
  const rows = Math.max(vertices, edges, queries, algorithm.largestTable?.(vertices) ?? 0, block);
  return rows < 2000 && sortCost(parameters, rows) < 500;
}

export async function estimate(setup: RunSetup, options = TIME_LIMITS): Promise<Estimate> {
  const { algorithm, input, parameters } = setup;
  if (algorithm.nature === 'oblivious') return ofOblivious(setup, options);
  if (!algorithm.roughCost) return ofUpload(parameters, options);
  const {
    like,
    edges,
    requests,
    blocks = requests,
    pieces = requests,
  } = algorithm.roughCost(parameters, input.reading);
  const part = await ofOblivious({ ...setup, algorithm: like, parameters: { ...parameters, edges } }, options);
  return {
    accuracy: 'rough',
    accesses: part.accesses + blocks,
    bytes: part.bytes + blocks * parameters.block * RECORD_BYTES,
    events: part.events + requests,
    ...(part.requests && { requests: part.requests + pieces }),
    // The part's edges stand for several sorts of a shorter table.
    storedBytes: (part.storedBytes * Math.min(edges, parameters.edges)) / Math.max(1, edges),
  };
}

function ofUpload({ edges, block, memory }: Parameters, { onS3 }: EstimateOptions): Estimate {
  const bytes = edges * RECORD_BYTES;
  return {
    accuracy: 'least',
    accesses: Math.ceil(edges / block),
    bytes,
    events: edges / memory,
    storedBytes: bytes,
    // The listing that opens the store, and the writes.
    ...(onS3 && { requests: 1 + Math.ceil(edges / memory) }),
  };
}

async function ofOblivious(setup: RunSetup, options: EstimateOptions): Promise<Estimate> {
  const { parameters } = setup;
  const whole = await measure(setup, performance.now() + options.whole, options);
  if (whole) return whole;

  const { vertices, edges, queries = 0, memory } = parameters;
  const largest = Math.max(vertices, edges, queries);
  const deadline = performance.now() + options.samples;
  let best: Estimate | undefined;
  for (let size = Math.min(largest, Math.max(memory, 2 * FEWEST)); size <= largest; size *= 2) {
    const smaller = shrunk(parameters, size / largest);
    const sample = await measure({ ...setup, parameters: smaller }, best ? deadline : Infinity, options);
    if (!sample) break;
    best = scaled(sample, smaller, parameters);
  }
  return best as Estimate;
}

/** Undefined if the deadline passes first. */
async function measure(setup: RunSetup, deadline: number, { onS3 }: EstimateOptions): Promise<Estimate | undefined> {
  try {
    const trace = await dryRun(setup, () => {
      if (performance.now() >= deadline) throw OUT_OF_TIME;
    });
    const { totals, events } = trace;
    const accesses = accessCount(totals);
    return {
      accuracy: 'exact',
      accesses,
      bytes: totals.bytes,
      events: events.ops.length,
      storedBytes: peakBytes(trace),
      ...(onS3 && { requests: countRequests(trace, setup.input.stored?.blocksPerObject) }),
    };
  } catch (error) {
    if (error !== OUT_OF_TIME) throw error;
    return undefined;
  }
}

function peakBytes({ events: { ops, arrays: numbers }, arrays }: Trace): number {
  let [held, peak] = [0, 0];
  for (let i = 0; i < ops.length; i++) {
    if (ops[i] !== Op.allocate && ops[i] !== Op.free) continue;
    const { blocks, blockBytes } = arrays[numbers[i]];
    held += (ops[i] === Op.allocate ? blocks : -blocks) * blockBytes;
    peak = Math.max(peak, held);
  }
  return peak;
}

/** A smaller graph of the same density, on the same machine. */
function shrunk(parameters: Parameters, share: number): Parameters {
  const { vertices, edges, queries } = parameters;
  const part = (size: number): number => Math.max(Math.round(size * share), Math.min(size, FEWEST));
  return { ...parameters, vertices: part(vertices), edges: part(edges), queries: queries && part(queries) };
}

/** Each oblivious algorithm costs a number of sorts that hardly grows with the graph, and linear space. */
function scaled(sample: Estimate, from: Parameters, to: Parameters): Estimate {
  const rows = ({ vertices, edges, queries = 0 }: Parameters): number => vertices + 2 * edges + queries;
  const work = sortCost(to, rows(to)) / sortCost(from, rows(from));
  return {
    accuracy: 'rough',
    accesses: sample.accesses * work,
    bytes: sample.bytes * work,
    events: sample.events * work,
    storedBytes: (sample.storedBytes * rows(to)) / rows(from),
    ...(sample.requests && {
      requests: (sample.requests * sortRequests(to, rows(to))) / sortRequests(from, rows(from)),
    }),
  };
}

/** Roughly what one sort asks of S3. It grows faster than the I/Os, since a longer sort reads shorter pieces. */
function sortRequests(parameters: Parameters, rows: number): number {
  if (fitsInMemory(parameters, rows)) return 2;
  const { parts, fanIn, stripe } = planSort(parameters, rows);
  // With more than three passes, about half the blocks travel alone.
  if (!stripe) return sortCost(parameters, rows) / 2;
  const streaming = (24 * rows) / parameters.memory;
  return streaming + parts * fanIn + rows / parameters.block / stripe / 2;
}

/** Milliseconds with a store in memory, to within a small factor: blocks cost a call to the cipher, and bytes the rest. */
export function roughDuration({ accesses, bytes }: Estimate): number {
  return accesses * 0.015 + bytes * 2.5e-6;
}

/** A figure that is not exact keeps two digits. */
export function describeCount(accuracy: Estimate['accuracy'], value: number): string {
  if (accuracy === 'exact') return count(value);
  return `${accuracy === 'rough' ? 'roughly' : 'at least'} ${count(Number(value.toPrecision(2)))}`;
}

export function describeAccesses({ accuracy, accesses }: Estimate): string {
  return `${describeCount(accuracy, accesses)} I/Os`;
}

export function describeEstimate(expected: Estimate): string {
  const time = `roughly ${duration(roughDuration(expected))}${expected.accuracy === 'least' ? ' or more' : ''}`;
  return `${describeAccesses(expected)} and ${byteSize(expected.bytes)}, in ${time}`;
}
