/** The check for leaks in a native function. Traces give witnesses and memcheck gives suspects, and each finds what the other misses. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { counted } from '../base/wording';
import type { Check, Witness } from '../leaks/findings';
import type { Statistics } from '../leaks/game/search';
import type { Recording, Site } from '../trace/recording';
import { align } from './align';
import { meaningOf } from './features';
import type { Inputs } from './inputs';
import type { KnownFindings } from './known-findings';
import { confirms, findingsAt, leaksAt, ownLineOf, spotAt, THREADS } from './leaking-lines';
import { taintedPlaces } from './memcheck';
import { comparable, declaredIn } from './observation';
import { AlignedDifferences } from './picture';
import { allOf } from './programs';
import { describeRanges } from './public-bytes';
import { NativeSearch, type Pair, type SearchOptions } from './search';
import { describeFrame, isOwnSource, lookUpLines, sourceIn } from './source-lines';
import type { Tracer } from './tracer';
import { verdictInWords } from './verdict';

export interface NativeCheckOptions extends SearchOptions {
  readonly seed: number;
  readonly known?: KnownFindings;
  /** The paths of sources that have been edited and not saved. */
  readonly unsaved?: readonly string[];
}

/** `pair` is two runs to show. */
export async function checkNative(
  tracer: Tracer,
  given: Inputs,
  options: NativeCheckOptions,
): Promise<{ check: Check; pair?: Pair }> {
  const [{ function: name, publicBytes = [] }, { block, seed, known }] = [tracer.target, options];
  options.onProgress?.('Running your input', 0);
  const own = { input: given.own, ...(await tracer.observe(given.own.bytes)) };
  const notices =
    tracer.exitCode === 0 ? [] : [`${tracer.name} exits with code ${tracer.exitCode} on ${own.input.name}.`];
  const inputs = given.keeping(declaredIn(own.input.bytes, own));
  const search = new NativeSearch(tracer, inputs, own, options, notices);
  const [tainted, { partings, pair, strongest, ...outcome }] = await allOf(
    taintedPlaces(tracer, own.input.bytes, own),
    search.play(),
  );

  const { threads, divisions } = search;
  const entry = own.recording.sites[own.recording.records[2]];
  const declared = [...search.declarations.values()];
  await lookUpLines([
    ...[entry, strongest ?? entry, ...own.secretMarks, ...declared.map(({ site }) => site)],
    ...[...partings.map(({ stack }) => stack), ...divisions].flat(),
  ]);
  if (!entry.frames?.some(({ file }) => file))
    notices.push(`${name} has no debug information, so lines in it cannot be named. Build it with -g.`);
  const isUnmarked = own.hadInput && !tainted.isMarked;
  if (isUnmarked)
    notices.push(
      'memcheck could not mark the input, as happens in a static binary, so it could not follow it. Link the program dynamically.',
    );

  const shown = leaksAt(partings);
  const spots = [...tainted.spots, ...divisions.map((stack) => spotAt(stack, { kind: 'division' }))];
  const suspected = findingsAt(spots).filter((suspect) => !shown.some((leak) => confirms(leak, suspect)));
  if (threads) suspected.push({ ...findingsAt([{ kind: 'branch', frames: entry.frames ?? [] }])[0], reason: THREADS });
  const all = [...shown, ...suspected];
  const { findings, stale } = known?.match(name, all) ?? { findings: all, stale: [] };

  const witness = outcome.verdict === 'leaks' && pair ? witnessOf(pair, block) : undefined;
  const check = {
    ...{ ...outcome, runs: tracer.runs, seed, proved: false, witness, notices: [...notices, ...stale] },
    ...{ leaks: findings.slice(0, shown.length), suspects: findings.slice(shown.length) },
    statistics: witness && outcome.statistics ? inWords(outcome.statistics, strongest) : outcome.statistics,
    reveals: [
      ...(publicBytes.length > 0
        ? [{ file: '', line: 0, what: `bytes ${describeRanges(publicBytes)} of the input` }]
        : []),
      ...declared.map(({ site, bytes }) => revealAt(site, bytes)),
    ],
  };
  const words = verdictInWords(check, {
    ...{ name, block, threads, isUnmarked },
    origin: own.hadInput ? inputs.origin : undefined,
    pair: pair?.map(({ input }) => input.name),
    ownSecrets: own.secretMarks.map((site) => describeFrame(ownLineOf(site))),
    outdated: outdatedBy(own.recording, options.unsaved ?? []),
  });
  return { check: { ...check, ...words }, pair };
}

function revealAt(site: Site, bytes: number): Check['reveals'][number] {
  const frame = ownLineOf(site);
  const { file = '', line = 0 } = frame;
  return { file, line, what: `${counted(bytes, 'byte')} in ${describeFrame(frame)}` };
}

/** A feature by its meaning and its line, in place of its address. */
function inWords(statistics: Statistics, site?: Site): Statistics {
  const { text, isPlace } = meaningOf(statistics.key);
  const lowest = isPlace ? Math.min(...statistics.values.flat()) : 0;
  const [first, second] = statistics.values.map((sample) => sample.map((value) => value - lowest));
  const feature = `${text} in ${site ? describeFrame(ownLineOf(site)) : 'one place'}${isPlace ? ' (the lowest is 0)' : ''}`;
  return { ...statistics, feature, values: [first, second] };
}

function witnessOf(pair: Pair, block: number): Witness {
  const [first, second] = pair.map(({ input }) => Buffer.from(input.bytes).toString('base64'));
  const [a, b] = comparable(...pair);
  return { inputs: [first, second], firstDifference: new AlignedDifferences([a, b], align(a, b, block)).first ?? 0 };
}

/** Says so if a source of the code that ran has changed since that was built. */
function outdatedBy({ sites }: Recording, unsaved: readonly string[]): string | undefined {
  const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  for (const { object, file } of new Map(sites.map((site) => [`${site.object}\0${site.file}`, site])).values()) {
    const source = file && sourceIn(object, file);
    if (source && isOwnSource(source) && (unsaved.includes(source) || changedAt(source) > changedAt(object)))
      return `${basename(source)} has changed since ${basename(object)} was built.`;
  }
  return undefined;
}
