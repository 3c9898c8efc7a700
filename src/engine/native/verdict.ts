/** The verdict on a native function, in words. */
import { count, counted, shortNumber } from '../base/wording';
import { describeTest, findingsOf, hasNewLeak, isNew, type Check } from '../leaks/findings';
import type { Statistics } from '../leaks/game/search';
import { placeOf } from './leaking-lines';

interface Circumstances {
  /** Of the function. */
  readonly name: string;
  readonly block: number;
  /** Where the inputs came from. Absent if the function got none. */
  readonly origin?: string;
  readonly threads: boolean;
  /** Whether memcheck could not follow the input. */
  readonly isUnmarked: boolean;
  /** The names of two inputs that Bob can tell apart, if there is a witness. */
  readonly pair?: readonly string[];
  /** Where the program marks secrets of its own. */
  readonly ownSecrets: readonly string[];
  /** Why the binary may not be the code that the user sees. */
  readonly outdated?: string;
}

type Found = Omit<Check, 'title' | 'detail'>;
type Words = Pick<Check, 'title' | 'detail' | 'isQualified'>;

export function verdictInWords(found: Found, circumstances: Circumstances): Words {
  const { origin, threads, ownSecrets, outdated } = circumstances;
  const sentences = [
    outdated && 'This verdict is on the old code, and its lines may have moved. Build it again.',
    evidenceFor(found, circumstances),
    found.reveals.length > 0 && `Declared public: ${found.reveals.map(({ what }) => what).join('; ')}.`,
    ownSecrets.length > 0 && `Only memcheck follows what is marked as secret in ${ownSecrets.join(' and ')}.`,
    origin && !threads && `The inputs were ${origin}.`,
    ...found.notices,
  ];
  return {
    title: `${outdated ? `Out of date: ${outdated} ` : ''}${titleOf(found, circumstances)}`,
    detail: sentences.filter(Boolean).join(' '),
    isQualified: outdated !== undefined || !origin || found.pairs === 0,
  };
}

function titleOf(found: Found, { name, threads, origin }: Circumstances): string {
  const [leaks, suspects] = [found.leaks, found.suspects].map((findings) => findings.filter(isNew));
  const known = findingsOf(found).length - leaks.length - suspects.length;
  const beside = known > 0 ? `, beside ${counted(known, 'known finding')}` : '';
  if (hasNewLeak(found))
    return `Leaks: the trace of ${name} depends on the input, at ${counted(new Set(leaks.map(placeOf)).size, 'place')}${beside}.`;
  if (threads) return `No verdict: ${name} runs with other threads.`;
  const none = `No ${found.witness ? 'new ' : ''}leak found in ${name}`;
  if (suspects.length > 0) return `${none}, but ${counted(suspects.length, 'suspect')}${beside}.`;
  if (!origin) return `${none} by memcheck alone${beside}.`;
  return `${none}${found.pairs === 0 ? ', up to the first declared value that differs' : ''}${beside}.`;
}

function evidenceFor({ witness, statistics, inputs, pairs }: Found, circumstances: Circumstances): string {
  const { block, threads, origin, isUnmarked, pair = [] } = circumstances;
  const blocks = `with blocks of ${counted(block, 'byte')}`;
  if (witness)
    return statistics ? describeSamples(statistics, pair[0]) : `Bob can tell ${pair[0]} from ${pair[1]}, ${blocks}.`;
  if (threads) return 'Only memcheck has looked at it, for branches and addresses.';
  if (!origin) return 'The input never reached it, so no traces were compared, and divisions were not looked for.';
  const tested = statistics
    ? `its traces differ even for one input, and between inputs ${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)} at most`
    : `the trace was identical on all ${count(inputs)} inputs, ${blocks}`;
  const reach =
    pairs === undefined
      ? ''
      : ` That holds only until a declared value differed, and beyond that ${isUnmarked ? 'nothing' : 'only memcheck'} has looked; ${counted(pairs, 'pair')} of runs got to the end.`;
  return `In testing, ${tested}.${reach} The check looked for branches, addresses and divisions that depend on the secret. That is evidence and no proof: a path that no input took could leak.`;
}

function describeSamples(statistics: Statistics, fixed: string): string {
  const [ofFixed, ofOthers] = statistics.values.map((sample) => {
    const sorted = sample.toSorted((a, b) => a - b);
    const [least, median, most] = [0, sorted.length >> 1, sorted.length - 1].map((at) => shortNumber(sorted[at]));
    return least === most ? `always ${least}` : `${least} to ${most}, with a median of ${median},`;
  });
  const test = `${describeTest(statistics)} gives |z| = ${statistics.score.toFixed(1)}`;
  return `It is randomised, but ${statistics.feature} was ${ofFixed} on ${fixed}, and ${ofOthers} on other inputs. Chance hardly explains that: ${test}.`;
}

/** Several functions as one, under the title of the worst. */
export function summedUp(functions: NonNullable<Check['functions']>): { check: Check; worst: number } {
  const gravity = functions.map((each) =>
    [hasNewLeak(each), each.suspects.some(isNew), each.witness, each.isQualified, true].findIndex(Boolean),
  );
  const worst = gravity.indexOf(Math.min(...gravity));
  const leaking = [functions[worst], ...functions].find(({ witness }) => witness) ?? functions[worst];
  const all = <T>(pick: (each: Check) => readonly T[]): T[] =>
    [...new Set([worst, ...functions.keys()])].flatMap((i) => pick(functions[i]));
  const check = {
    ...{ ...functions[worst], verdict: leaking.verdict, witness: leaking.witness, functions },
    detail: [functions[worst].detail, ...all(({ title }) => [title]).slice(1)].join(' '),
    ...{ leaks: all(({ leaks }) => leaks), suspects: all(({ suspects }) => suspects) },
    reveals: [...new Map(all(({ reveals }) => reveals).map((each) => [each.what, each])).values()],
    notices: [...new Set(all(({ notices }) => notices))],
    runs: functions.reduce((sum, { runs }) => sum + runs, 0),
  };
  return { check, worst };
}
