/** What the words of `run`, `diff` and `check` name: an algorithm on a graph, or a program on an input. */
import { UserError } from '../engine/base/errors';
import { CATALOG } from '../engine/catalog/catalog';
import type { AlgorithmOnGraph, FileSource, ProgramOnInput, StoredSource } from '../engine/jobs/job';
import { isExecutable } from '../engine/native/symbols';
import { isStoredGraph } from '../engine/stored/ograph';
import { isAlgorithmPath } from '../engine/user-code/load';
import { runOptions, wholeNumber, type Flags } from './arguments';
import { expectWords } from './commands/command';
import type { Terminal } from './terminal';

const FOR_UPLOAD = ['format', 'weight', 'ends', 'hashtags', 'directed', 'undirected', 'vertices', 'pad-names'] as const;
const FOR_PROGRAMS = ['public', 'known', 'update-known'] as const;

/** `other` is the word after those of the subject, which only `diff` takes. */
export function subjectIn(
  command: 'run' | 'diff' | 'check',
  words: readonly string[],
  flags: Flags,
  terminal: Terminal,
): { subject: AlgorithmOnGraph | ProgramOnInput; other?: string } {
  const [most, optional] = command === 'diff' ? [3, ' [<other>]'] : [2, ''];
  if (!isProgram(words[0] ?? '', flags)) {
    const orTraces = command === 'diff' ? ', or diff <a.otrace> <b.otrace>' : '';
    expectWords(words, 2, most, `${command} <algorithm> <file>${optional}${orTraces}`);
    const misplaced = FOR_PROGRAMS.find((name) => flags[name] !== undefined);
    if (misplaced) throw new UserError(`--${misplaced} is for a compiled program, whose function --function names.`);
    const [algorithm, path, other] = words;
    const graph = graphSource(
      path,
      { ...flags, 'largest-block': command === 'run' && flags['largest-block'] },
      terminal,
    );
    return {
      subject: { kind: 'algorithm', algorithm, graph, options: runOptions(flags), pairsFile: flags.pairs },
      other,
    };
  }
  const { passedOn: args, function: name } = flags;
  const own = words.slice(0, words.length - (args?.length ?? 0));
  expectWords(own, 2, most, `${command} <program> <input>${optional} --function NAME`);
  const [program, input, other] = own;
  if (name === undefined) throw new UserError(`Say which function of ${program} to trace, with --function NAME.`);
  const [block, seconds] = [wholeNumber(flags, 'block', 1), wholeNumber(flags, 'timeout', 1)];
  const declared = { public: flags.public?.join(), known: flags.known };
  return { subject: { kind: 'program', program, function: name, args, input, block, seconds, ...declared }, other };
}

/** A program that is called `sort` does not take the place of our own, unless a function is named. */
function isProgram(word: string, flags: Flags): boolean {
  const isAlgorithm = isAlgorithmPath(word) || CATALOG.some(({ name }) => name === word);
  return flags.function !== undefined || (!isAlgorithm && isExecutable(word));
}

export function fileSource(file: string, flags: Flags): FileSource {
  const { format, weight, ends, hashtags, vertices, directed, undirected } = flags;
  if (directed && undirected) throw new UserError('Give either --directed or --undirected.');
  const direction = directed ? 'directed' : undirected ? 'undirected' : undefined;
  return { kind: 'file', file, format, weight, ends, hashtags, direction, vertices };
}

export function graphSource(file: string, flags: Flags, terminal: Terminal): FileSource | StoredSource {
  const largestBlock = flags['largest-block'];
  if (!isStoredGraph(file)) return { ...fileSource(file, flags), largestBlock };
  if (largestBlock)
    throw new UserError(
      '--largest-block cuts a graph down in the client, so it needs a graph file, not a stored graph.',
    );
  for (const name of FOR_UPLOAD)
    if (flags[name] !== undefined) terminal.note(`--${name} is for the upload, and has no effect now.`, { file });
  return { kind: 'stored', file };
}
