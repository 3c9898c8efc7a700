import { parseArgs } from 'node:util';
import { messageOf, UserError } from '../engine/base/errors';
import { parseGraphClass } from '../engine/graphs/graph-class';
import { MODES, parseSettings, type Mode } from '../engine/catalog/parameters';
import type { RunOptions } from '../engine/runs/run';
import { typedCount } from '../engine/base/typed-count';

export const USAGE = `Usage:
  oblivious run   <algorithm> <file>            run, and print the result and its cost
  oblivious diff  <algorithm> <file> [<other>]  compare traces; with no <other>, against a random twin
  oblivious diff  <a.otrace> <b.otrace>         compare saved traces
  oblivious check <algorithm> <file>            prove that your algorithm is oblivious, or find its leak
  oblivious run|diff|check <program> <input> --function NAME [-- <arguments>]
                                                the same for a function of a C, C++ or Rust program
  oblivious upload <file> --store SPEC --to <graph.ograph>
                                                keep a graph on the server; run and diff then take the .ograph
  oblivious delete <graph.ograph>               remove a stored graph, and its key
  oblivious reconstruct <run.otrace>            the edges that the server can work out from a trace
  oblivious cost  <algorithm>...                I/Os over growing sizes, as CSV
  oblivious clean --store SPEC [<name>...]      list what killed runs have left; --remove removes it
  oblivious list                                the algorithms

<algorithm> is a name from the list, or the path of your own .ts or .js file. <file> may be -.
Exit 0: done, identical or no leak found. Exit 1: different, or a leak. Exit 2: an error.

Options:
  --json                            one JSON object in place of the summary
  --block B  --memory M             in records, such as 256 and 64k; M at least 16 and at least 8·B
  --pad-vertices N  --pad-edges N   public bounds that hide the true sizes
  --pad-names BYTES                 for upload: the public size of a vertex's name with its label
  --class any|tree|planar|minor-closed:C
  --shortcuts auto|always|never     always is the fastest method; never follows the paper's rounds
  --trim auto|always|never          trimmed phases in the spanning forest
  --root V                          for tree, lca and your own
  --pairs FILE                      for lca: a table with two names in each row
  --source V  --sink V              for ears, st-numbering and your own; --source for bfs and shortest-paths too
  --set NAME=NUMBER                 a public setting, such as rounds=20; may be repeated
  --until-finished                  go on until nothing changes, which reveals about how many rounds that takes
  --directed  --undirected          whether each edge goes one way only
  --vertices FILE                   a table with a row for each vertex: names, or a header and attributes
  --largest-block                   for run: keep only the largest biconnected component
  --format NAME  --weight NAME      override how the file is read
  --ends A,B                        the two columns that are the ends, by name or by number from 1
  --hashtags names|comments         what a word such as #rain is
  --store memory|file:DIR|s3://BUCKET/PREFIX
  --trace FILE                      save the trace: .otrace, .csv, or .json for Perfetto
  --export FILE                     save the graph with the result: .csv, .dot or .json
  --seed N                          for the twin of diff, and for check
  --runs N                          for check: inputs, or runs a side if randomised
  --strict                          for check: exit 1 also if there are suspects
  --sarif FILE                      for check: save the leak and the suspects as SARIF
  --function NAME  --timeout S      for a program: what to trace, and the seconds that a run may take.
                                    A check takes several functions. --block is in bytes, and {}
                                    among the arguments is the input
  --public 0-15,64-95               for a program: the bytes of its input that are no secret
  --known FILE  --update-known      for a program's check: accepted findings; write today's into FILE
  --force                           for delete: give up the key even if the graph is not found
  --max-edges N  --edges-per-vertex N   for cost
  --help  --version`;

const text = { type: 'string' } as const;
const OPTIONS = {
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
  'largest-block': { type: 'boolean' },
  directed: { type: 'boolean' },
  undirected: { type: 'boolean' },
  'until-finished': { type: 'boolean' },
  strict: { type: 'boolean' },
  remove: { type: 'boolean' },
  force: { type: 'boolean' },
  set: { type: 'string', multiple: true },
  sarif: text,
  function: { type: 'string', multiple: true },
  public: { type: 'string', multiple: true },
  known: text,
  'update-known': { type: 'boolean' },
  timeout: text,
  block: text,
  memory: text,
  'pad-vertices': text,
  'pad-edges': text,
  'pad-names': text,
  to: text,
  class: text,
  shortcuts: text,
  trim: text,
  root: text,
  pairs: text,
  source: text,
  sink: text,
  format: text,
  weight: text,
  ends: text,
  hashtags: text,
  vertices: text,
  store: text,
  trace: text,
  export: text,
  seed: text,
  runs: text,
  'max-edges': text,
  'edges-per-vertex': text,
} as const;

type Options = typeof OPTIONS;
type ValueOf<Option> = Option extends { type: 'boolean' }
  ? boolean
  : Option extends { multiple: true }
    ? string[]
    : string;
/** `passedOn` is what follows `--`. It is among the words too. */
export type Flags = { [Name in keyof Options]?: ValueOf<Options[Name]> } & { passedOn?: string[] };
type TextFlag = { [Name in keyof Options]: ValueOf<Options[Name]> extends string ? Name : never }[keyof Options];

export function parseArguments(args: string[]): { words: string[]; flags: Flags } {
  try {
    const { positionals, values, tokens } = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
    const end = tokens.find(({ kind }) => kind === 'option-terminator');
    return { words: positionals, flags: { ...values, passedOn: end && args.slice(end.index + 1) } };
  } catch (error) {
    // Read as it stands, -json is -j, -s, -o and -n.
    const typed = args.map((arg) => ({
      arg,
      name: (/^[-–—]+([\w-]+)/.exec(arg)?.[1] ?? '').toLowerCase().replaceAll('_', '-'),
    }));
    const slip = typed.find(({ arg, name }) => Object.hasOwn(OPTIONS, name) && !arg.startsWith(`--${name}`));
    if (slip) throw new UserError(`There is no option ${slip.arg.replace(/=.*/s, '')}. Did you mean --${slip.name}?`);
    throw new UserError(
      `${messageOf(error)
        .replace(/\. To specify a positional.*|\.$/s, '')
        .replaceAll('\n', ' ')}. See oblivious --help.`,
    );
  }
}

export function wholeNumber(flags: Flags, name: TextFlag, least = 0): number | undefined {
  const value = flags[name];
  if (value === undefined) return undefined;
  const isSize = name === 'block' || name === 'memory';
  const number = typedCount(value, isSize ? 1024 : 1000);
  if (number !== undefined && number >= least) return number;
  const hint = name === 'memory' && /b$/i.test(value) ? ' It counts records and not bytes, as in 64k.' : '';
  throw new UserError(
    `--${name} must be a whole number${least > 0 ? ` of at least ${least}` : ''}, not "${value}".${hint}`,
  );
}

function mode(flags: Flags, name: TextFlag): Mode {
  const found = MODES.find((each) => each === (flags[name]?.toLowerCase() ?? 'auto'));
  if (found) return found;
  throw new UserError(`--${name} must be auto, always or never, not "${flags[name]}".`);
}

/** All but the pairs, which are read once the graph is. */
export function runOptions(flags: Flags): RunOptions {
  return {
    block: wholeNumber(flags, 'block'),
    memory: wholeNumber(flags, 'memory'),
    padVertices: wholeNumber(flags, 'pad-vertices'),
    padEdges: wholeNumber(flags, 'pad-edges'),
    graphClass: parseGraphClass(flags.class ?? 'any'),
    shortcuts: mode(flags, 'shortcuts'),
    trim: mode(flags, 'trim'),
    settings: parseSettings(flags.set ?? []),
    untilFinished: flags['until-finished'],
    root: flags.root,
    source: flags.source,
    sink: flags.sink,
  };
}
