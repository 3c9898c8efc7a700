import { readFileSync } from 'node:fs';
import type { Algorithm } from '../engine/catalog/algorithm';
import { algorithmNamed } from '../engine/catalog/catalog';
import { pairUp, type Contender, type Pairing } from '../engine/runs/compare';
import { loadAlgorithm } from '../engine/user-code/load';
import { messageOf, UserError } from '../engine/base/errors';
import { decodeText } from '../engine/formats/decode';
import { readGraph } from '../engine/formats/read';
import { checkForLeaks } from '../engine/leaks/check';
import { asEdgeList, describeFindings } from '../engine/leaks/findings';
import { throttled, watchRun, type Progress } from '../engine/base/progress';
import { seededCoins } from '../engine/random/random';
import { savedTraceOf } from '../engine/runs/report';
import { rehearse, run } from '../engine/runs/run';
import { openStore } from '../engine/storage/open-store';
import { describeInput, describeParameters, describeTotals, describeUsage } from '../engine/runs/summary';
import type { Cutter } from '../engine/trace/cutter';
import { decodeTrace } from '../engine/trace/otrace';
import { counted } from '../engine/base/wording';
import type { Content, Task } from '../protocol/engine';
import type { Exhibit } from '../protocol/exhibit';
import type { Source } from '../protocol/job';
import { Gallery, type Side } from './gallery';
import { GraphSide, type Parsed } from './graph-side';
import { Logbook, MAX_LOGGED_BYTES } from './logbook';

/** A run on fewer rows than this is over before progress could be read, so it is not worth a rehearsal. */
const REHEARSE_FROM = 3000;

interface Entrant extends Contender {
  readonly name: string;
  readonly parsed?: Parsed;
  readonly coinSeed?: number;
}

/** Does what a panel's job says, from parsing to the finished runs. Each side's trace goes through one of the cutters. */
export async function perform(
  task: Task,
  signal: AbortSignal,
  report: (progress: Progress) => void,
  cutters: readonly Cutter[],
): Promise<Gallery> {
  const { job, contents, code } = task;
  if (job.sources[0].kind === 'trace')
    return new Gallery(
      contents.flatMap((content, i) => (content ? openTrace(content, cutters[i]) : [])),
      [],
    );

  const algorithm = code ? loadAlgorithm(code.path, code.text) : algorithmNamed(job.algorithm);
  const inputs = job.sources.map((source, i) => parse(source, contents[i]));
  const [first, second] = inputs;
  const rival = job.sources.at(1);
  if (!first) throw new Error('A job begins with a file.');
  let notes = inputs.flatMap((input) => input?.notes ?? []);
  let pairing: Pairing | undefined;
  if (rival)
    pairing = pairUp(
      algorithm,
      first.file.graph,
      second?.file.graph ?? (rival.kind === 'twin' ? rival.seed : 0),
      job.options,
    );
  let entrants: Entrant[] = (pairing?.sides ?? [{ graph: first.file.graph, options: job.options }]).map((side, i) => ({
    ...side,
    name: contents[i]?.name ?? 'random twin',
    parsed: inputs[i],
  }));

  let findings: Exhibit['findings'];
  if (job.checkSeed !== undefined) {
    const offer = throttled(report);
    const onProgress = (step: string, done: number): void =>
      offer(() => ({ message: `Checking for leaks · ${step}`, done }));
    const found = await checkForLeaks(algorithm, first.file.graph, job.options, { seed: job.checkSeed, onProgress });
    const { leak } = found;
    const texts = leak?.pairing.sides.map(({ graph }) => asEdgeList(graph));
    findings = { ...describeFindings(found), leak: texts && { inputs: texts, place: leak?.place } };
    if (leak) {
      [pairing, notes] = [leak.pairing, []];
      entrants = pairing.sides.map((side, i) => ({
        ...side,
        name: `shrunken input ${i + 1}`,
        coinSeed: leak.coinSeed,
      }));
    }
  }

  const sides: Side[] = [];
  for (const [i, entrant] of entrants.entries()) {
    const share = ({ message, done }: Progress): void =>
      report({
        message: `${entrant.name} · ${message}`,
        done: done === undefined ? done : (i + done) / entrants.length,
      });
    sides.push(
      await runSide(algorithm, entrant, { spec: task.store, runId: task.runIds[i], signal }, share, cutters[i]),
    );
  }
  return new Gallery(sides, [...notes, ...(pairing?.notes ?? [])], findings);
}

function dataOf(content: Content): string | Uint8Array {
  return 'path' in content ? readFileSync(content.path) : content.data;
}

function parse(source: Source, content?: Content): (Parsed & { notes: string[] }) | undefined {
  if (source.kind !== 'graph' || !content) return undefined;
  const { name } = content;
  try {
    const data = dataOf(content);
    const { text, notices } = typeof data === 'string' ? { text: data, notices: [] } : decodeText(data);
    const file = readGraph(text, { fileName: name, format: source.format, weight: source.weight });
    const notes = [...notices, ...file.notices].map(
      ({ line, message }) => `${name}${line ? `:${line}` : ''}: ${message}`,
    );
    return { file, text, notes };
  } catch (error) {
    const place = error instanceof UserError ? error.place : undefined;
    throw place
      ? new UserError(messageOf(error), { ...place, file: source.uri })
      : new UserError(`${name}: ${messageOf(error)}`);
  }
}

async function runSide(
  algorithm: Algorithm,
  { name, graph, options, parsed, coinSeed }: Entrant,
  { spec, ...storeOptions }: { spec: string; runId: string; signal: AbortSignal },
  report: (progress: Progress) => void,
  cutter: Cutter,
): Promise<Side> {
  const rows = Math.max(options.padEdges ?? graph.sources.length, options.padVertices ?? graph.names.length);
  const expected = rows >= REHEARSE_FROM || spec !== 'memory' ? await rehearse(algorithm, graph, options) : undefined;
  const logbook = new Logbook();
  const watch = watchRun(expected, report);
  const done = await run(algorithm, graph, options, {
    store: await openStore(spec, storeOptions),
    coins: coinSeed === undefined ? undefined : seededCoins(coinSeed),
    observer: logbook.observer((expected?.bytes ?? 0) < MAX_LOGGED_BYTES),
    onRequest(recorder) {
      cutter.follow(recorder);
      watch(recorder);
    },
  });
  const size = `${counted(graph.names.length, 'vertex', 'vertices')} · ${counted(graph.sources.length, 'edge')}`;
  return {
    name,
    headline: done.answer?.headline ?? done.failure ?? '',
    failed: !done.answer,
    facts: {
      input: parsed ? describeInput(parsed.file) : size,
      parameters: describeParameters(done.parameters),
      cost: describeTotals(done.io),
      usage: describeUsage(done.io, spec),
    },
    saved: savedTraceOf(done),
    chunks: cutter.finish(done.trace.events),
    graph: new GraphSide(done, logbook, parsed),
    logbook,
    note: done.leftover,
  };
}

function openTrace(content: Content, cutter: Cutter): Side {
  const { name } = content;
  try {
    const saved = decodeTrace(dataOf(content) as Uint8Array);
    const facts = { parameters: describeParameters(saved.parameters), cost: describeTotals(saved.trace.totals) };
    const chunks = cutter.finish(saved.trace.events);
    return { name, headline: `a saved trace of ${saved.algorithm}`, failed: false, facts, saved, chunks };
  } catch (error) {
    throw new UserError(`${name}: ${messageOf(error)}`);
  }
}
