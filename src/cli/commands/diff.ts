import type { Algorithm } from '../../engine/catalog/algorithm';
import { UserError } from '../../engine/base/errors';
import { natureOf } from '../../engine/catalog/catalog';
import { labelledGraph } from '../../engine/formats/labels';
import { compareSaved, pairUp, type Comparison, type RunInput } from '../../engine/runs/compare';
import { compareNative, describeNativeRun, isNative } from '../../engine/native/compare';
import { freshSeed } from '../../engine/random/random';
import { savedTraceOf } from '../../engine/runs/report';
import { describeTotals } from '../../engine/runs/describe';
import type { Run, RunOptions } from '../../engine/runs/run';
import { isStoredGraph, type StoredGraph } from '../../engine/stored/ograph';
import type { StoredRun } from '../../engine/stored/run';
import { exportTrace, TRACE_FORMATS } from '../../engine/trace/export';
import { decodeTrace, type SavedTrace } from '../../engine/trace/otrace';
import { runOptions, wholeNumber, type Flags } from '../arguments';
import { about, findAlgorithm, outputFile, readBytes, readGraphFile, withPairs } from '../files';
import { placeAsJson, placeInWords } from '../native-places';
import { runOnStore } from '../run-on-store';
import { openStored, runOnStored } from '../run-stored';
import { located, print, printJson, warn } from '../terminal';
import { expectWords, type Command } from './command';

interface Side {
  readonly name: string;
  readonly saved: SavedTrace;
  /** The result in a line, or why there is none. */
  readonly outcome?: string;
}

export const diffCommand: Command = async (words, flags) => {
  expectWords(words, 2, 3, 'diff <algorithm> <file> [<other>], or diff <a.otrace> <b.otrace>');
  const sides =
    words.length === 2 && /\.otrace$/i.test(words[0])
      ? await Promise.all([openSaved(words[0]), openSaved(words[1])])
      : await runBoth(words, flags);
  return printComparison(sides, flags);
};

/** Returns the exit code. */
export function printComparison(sides: readonly [Side, Side], flags: Flags): 0 | 1 {
  const [{ saved: left }, { saved: right }] = sides;
  const native = isNative(left) || isNative(right) ? compareNative(left, right) : undefined;
  const comparison = native ?? compareSaved(left, right, natureOf(left.algorithm));
  for (const note of comparison.notes) warn(located(`note: ${note}`));
  if (flags.json) printJson({ ...asJson(comparison, sides), leaks: native?.leaks.map(placeAsJson) });
  else {
    print(
      `${comparison.verdict.title} ${comparison.verdict.detail}`,
      ...(native?.leaks.flatMap((leak) => placeInWords('differs', leak)) ?? []),
    );
    for (const { name, saved, outcome } of sides) {
      print(
        '',
        outcome ? `${name}: ${outcome}` : name,
        `  ${isNative(saved) ? describeNativeRun(saved).cost : describeTotals(saved.trace.totals)}`,
        `  ${saved.trace.digest}`,
      );
    }
  }
  return comparison.diff.identical ? 0 : 1;
}

function openSaved(name: string): Promise<Side> {
  return about(name, async () => ({ name, saved: decodeTrace(await readBytes(name)) }));
}

async function runBoth(
  [name, path, otherPath]: readonly [string, string, ...string[]],
  flags: Flags,
): Promise<[Side, Side]> {
  const algorithm = await findAlgorithm(name);
  const options = runOptions(flags);
  const saveTrace = outputFile(flags.trace, TRACE_FORMATS);
  const sides = await (isStoredGraph(path) ? storedSides : fileSides)(algorithm, [path, otherPath], options, flags);
  await saveTrace?.((format) => exportTrace(format, sides[0].saved));
  return sides;
}

type RunSides = (
  algorithm: Algorithm,
  paths: readonly [string, string?],
  options: RunOptions,
  flags: Flags,
) => Promise<[Side, Side]>;

const fileSides: RunSides = async (algorithm, [path, otherPath], options, flags) => {
  const graph = labelledGraph(await readGraphFile(path, flags));
  const seed = wholeNumber(flags, 'seed') ?? freshSeed();
  const other = otherPath === undefined ? seed : labelledGraph(await readGraphFile(otherPath, flags));
  const pairing = pairUp(algorithm, graph, other, await withPairs(options, flags.pairs, graph));
  for (const note of pairing.notes) warn(located(`note: ${note}`));

  const runSide = async (file: string, input: RunInput): Promise<Side> =>
    sideOf(file, await runOnStore(algorithm, input, flags.store));
  return [
    await runSide(path, pairing.sides[0]),
    await runSide(otherPath ?? `random twin (seed ${seed})`, pairing.sides[1]),
  ];
};

/** Each side fetches and names its whole result, as `run --json` does. */
const storedSides: RunSides = async (algorithm, [path, otherPath], options, flags) => {
  if (otherPath === undefined || !isStoredGraph(otherPath))
    throw new UserError('A stored graph can be compared only with another. Upload both with the same bounds.');
  const [first, second] = [await openStored(path, flags), await openStored(otherPath, flags)];
  if (first.id === second.id) warn(located('note: Both inputs are the same graph, so matching traces show nothing.'));
  const chosen = await withPairs(options, flags.pairs);
  const wanted = { preview: { rows: 0 }, report: () => {} };
  const runSide = async (file: string, graph: StoredGraph): Promise<Side> =>
    sideOf(file, await runOnStored(algorithm, graph, chosen, wanted, flags.store));
  return [await runSide(path, first), await runSide(otherPath, second)];
};

function sideOf(file: string, run: Run | StoredRun): Side {
  if (run.failure) warn(located(`note: the run ended in an error, after its whole trace. ${run.failure}`, { file }));
  return { name: file, saved: savedTraceOf(run), outcome: run.answer?.headline ?? run.failure };
}

function asJson({ diff, verdict, first }: Comparison, sides: readonly [Side, Side]): object {
  return {
    algorithm: sides[0].saved.algorithm,
    identical: diff.identical,
    summary: `${verdict.title} ${verdict.detail}`,
    accesses: diff.length,
    differing: diff.countIn(),
    firstDifference: diff.first ?? null,
    runs: sides.map(({ name, saved: { parameters, trace } }, i) => ({
      name,
      parameters,
      io: trace.totals,
      digest: trace.digest,
      atFirstDifference: first[i] ?? null,
    })),
  };
}
