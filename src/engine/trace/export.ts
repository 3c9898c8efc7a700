import { csvCell } from '../base/csv-cell';
import { encodeTrace, type SavedTrace } from './otrace';
import { explain, pathOf } from './round-names';
import { Timeline } from './timeline';
import { isAccess, Op, type Trace } from './trace';

/** `json` is the Chrome trace event format, which Perfetto and speedscope open. */
export const TRACE_FORMATS = ['otrace', 'csv', 'json'] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

/** The file's bytes in pieces, since the CSV of a long run is more than one string can hold. */
export function* exportTrace(format: TraceFormat, saved: SavedTrace): Generator<Uint8Array> {
  if (format === 'otrace') return yield encodeTrace(saved);
  let piece = '';
  for (const line of format === 'csv' ? csvLines(saved.trace) : chromeLines(saved)) {
    piece += `${line}\n`;
    if (piece.length < 2 ** 20) continue;
    yield Buffer.from(piece);
    piece = '';
  }
  yield Buffer.from(piece);
}

function* csvLines(trace: Trace): Generator<string> {
  const { ops, opens, arrays, starts, counts } = trace.events;
  const timeline = new Timeline(trace);
  const rounds = trace.rounds.map((_, round) => csvCell(pathOf(trace.rounds, round)));
  yield 'time,request,operation,array,block,bytes,round';
  for (let i = 0, request = -1, time = 0; i < ops.length; i++) {
    if (!isAccess(ops[i])) continue;
    request += opens[i];
    const before = `${request},${ops[i] === Op.read ? 'read' : 'write'},${arrays[i]}`;
    const after = `${trace.arrays[arrays[i]].blockBytes},${rounds[timeline.roundAt(time)] ?? ''}`;
    for (let k = 0; k < counts[i]; k++) yield `${time + k},${before},${starts[i] + k},${after}`;
    time += counts[i];
  }
}

/** Perfetto slows down on millions of slices, so a longer trace exports its rounds alone. */
const MAX_CHROME_RUNS = 200_000;

/** One access lasts one microsecond. */
function* chromeLines({ algorithm, parameters, trace }: SavedTrace): Generator<string> {
  const { ops, arrays, starts, counts } = trace.events;
  const slice = (tid: number, name: string, ts: number, dur: number, args: object): string =>
    `${JSON.stringify({ ph: 'X', pid: 1, tid, name, ts, dur, args })},`;
  const label = (name: string, tid: number, text: string): string =>
    JSON.stringify({ ph: 'M', pid: 1, tid, name, args: { name: text } });

  yield `{"otherData":${JSON.stringify({ ...parameters, digest: trace.digest })},"traceEvents":[`;
  for (const { name, start, end, reads, writes, bytes } of trace.rounds) {
    yield slice(1, name, start, end - start, { reads, writes, bytes, about: explain(name) });
  }
  for (let i = 0, time = 0; i < ops.length && ops.length <= MAX_CHROME_RUNS; i++) {
    if (!isAccess(ops[i])) continue;
    const name = `${ops[i] === Op.read ? 'read' : 'write'} ${trace.arrays[arrays[i]].name}`;
    yield slice(2, name, time, counts[i], { array: arrays[i], block: starts[i], blocks: counts[i] });
    time += counts[i];
  }
  yield [
    label('process_name', 1, algorithm),
    label('thread_name', 1, 'rounds'),
    label('thread_name', 2, 'accesses'),
  ].join();
  yield ']}';
}
