/** The many ways to write a vertex and its neighbours on a line, and how to tell which one a file uses. */
import type { Token } from './source';

export interface Neighbour {
  readonly name: Token;
  readonly weight?: Token;
}

export interface NeighbourLine {
  readonly vertex: Token;
  readonly neighbours: readonly Neighbour[];
}

/** `vertex` captures a name. `neighbour` captures what precedes a name, the name, what follows it, and a weight. */
export interface Dialect {
  readonly vertex: RegExp;
  readonly neighbour: RegExp;
  readonly isWeighted: boolean;
  /** Whether nothing but their order pairs a name with its weight, so that a row of a table may fit too. */
  readonly alternates: boolean;
}

const r = String.raw;
const ENCLOSED = r`"[^"]*"|\([^()]*\)`;
const ARROW = r`-{1,2}>|=>|→|(?<=\s)--?(?=\s)`;
const ONLY_ARROW = /^(?:[-=]{1,2}>|→|--|:)$/;
const NUMBER = r`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const SEPARATORS = [r`\t`, ';', '|', ',', r`\t;|,`];
/** What may be left at the end of a line. */
const TAIL = /[\s,;|"'[\]{}]*$/y;

/** The first is a word, so that white space wins a tie. */
const VERTICES = [
  r`(${ENCLOSED}|\S+?)[:,]?(?=\s|$)`,
  r`(${ENCLOSED}|[^:\t]+?)\s*(?::|${ARROW}|$)`,
  ...SEPARATORS.map((marks) => r`(${ENCLOSED}|[^${marks}]+?) *(?=[${marks}]|$)`),
  // Programs print `Vertex 1: 2 3`.
  r`(?:[Vv]ertex|[Nn]ode) (\S+?)\s*(?::|${ARROW}|$)`,
];

const NAMES = [
  r`(\s*)(${ENCLOSED}|[^\s[{(]\S*)(?=\s|$)`,
  ...SEPARATORS.map((marks) => r`([\s${marks}[{]*)(${ENCLOSED}|'[^']*'|[^${marks}[\]{}]*[^\s${marks}[\]{}])`),
  // A list that is one quoted cell, with or without spaces in its names.
  r`([\s,;|"'[{]*)([^\t,;|"'[\]{}]*[^\s,;|"'[\]{}])`,
  r`([\s,;|"'[{]*)([^\s,;|"'[\]{}]+)`,
];

const NAME = r`"[^"]*"|[^\s,;|:=()[\]{}][^\t,;|:=()[\]{}]*?`;
const ALTERNATING = r`([\s,;|]*)("[^"]*"|[^\s\d,;|.+-][^\s,;|]*)([\s,;|]+)(${NUMBER})(?=[\s,;|]|$)`;
/** `b,4` and `(b, 4)` and `b(4)` and `b:4`, and names and weights that alternate. */
const PAIRS = [
  r`([\s;|]*)(${NAME})(,)(${NUMBER})(?=[\s;|]|$)`,
  r`([\s,;|[]*\(\s*)(${NAME})(\s*,\s*)(${NUMBER})\s*\)`,
  r`([\s,;|]*)(${NAME})(\s*[([]\s*)(${NUMBER})\s*[)\]]`,
  r`([\s,;|{]*)(${NAME})(\s*[:=]\s*)(${NUMBER})(?=[\s,;|}]|$)`,
  ALTERNATING,
];

const DIALECTS: readonly Dialect[] = [...PAIRS, ...NAMES].flatMap((neighbour) =>
  VERTICES.map((vertex) => ({
    vertex: new RegExp(`^${vertex}`),
    neighbour: new RegExp(neighbour, 'iy'),
    isWeighted: PAIRS.includes(neighbour),
    alternates: neighbour === ALTERNATING,
  })),
);

/** Undefined unless the dialect accounts for the whole line. */
export function parseLine({ text, start }: Token, dialect: Dialect): NeighbourLine | undefined {
  const token = (word: string, at: number): Token => ({
    text: /^(["']).*\1$/.test(word) ? word.slice(1, -1) : word,
    start: start + at,
    end: start + at + word.length,
  });
  const head = dialect.vertex.exec(text);
  if (!head) return undefined;
  const neighbours: Neighbour[] = [];
  for (let at = head[0].length; (TAIL.lastIndex = at), !TAIL.test(text); at = dialect.neighbour.lastIndex) {
    dialect.neighbour.lastIndex = at;
    const [, before, name, between, weight] = dialect.neighbour.exec(text) ?? [];
    if (name === undefined || ONLY_ARROW.test(name)) return undefined;
    const nameAt = at + before.length;
    neighbours.push({
      name: token(name, nameAt),
      weight: weight === undefined ? undefined : token(weight, nameAt + name.length + between.length),
    });
  }
  return { vertex: token(head[1], head[0].lastIndexOf(head[1])), neighbours };
}

/** How a dialect reads some lines. */
export interface Fit {
  readonly dialect: Dialect;
  readonly lines: readonly NeighbourLine[];
  /** The share of the neighbours that have a line of their own. A wrong way to split makes names that have none. */
  readonly known: number;
}

/** The dialect that makes most sense of the lines. */
export function bestFit(texts: readonly Token[]): Fit {
  const fits = DIALECTS.map((dialect) => fitOf(texts, dialect));
  return fits.reduce((best, fit) => (fit.score > best.score ? fit : best));
}

function fitOf(texts: readonly Token[], dialect: Dialect): Fit & { score: number } {
  const lines: NeighbourLine[] = [];
  // A bad line or two must not change how the rest are read.
  let misfits = 0;
  for (const text of texts) {
    const line = parseLine(text, dialect);
    if (line) lines.push(line);
    else if (++misfits > texts.length / 10)
      return { dialect, lines: [], known: 0, score: dialect.isWeighted ? -3 : -2 };
  }
  const vertices = new Set(lines.map(({ vertex }) => vertex.text));
  const names = lines.flatMap(({ neighbours }) => neighbours.map(({ name }) => name.text));
  const known = names.filter((name) => vertices.has(name)).length / (names.length || 1);
  const all = [...vertices, ...names];
  const clean = all.filter((name) => !/[\t,;|:]/.test(name)).length / (all.length || 1);
  // `1  2,4` may be two neighbours, and `(0, 1)` a name. Otherwise pairs do not fit by chance.
  const arePairs = lines.some(({ neighbours }) => neighbours.length > 1) || names.some((name) => /\p{L}/u.test(name));
  const bonus = !dialect.isWeighted ? 0 : arePairs && clean === 1 ? 2 : -2;
  const repeats = lines.length - vertices.size;
  return {
    dialect,
    lines,
    known,
    score: names.length === 0 ? -1 : known + clean / 10 + bonus - (misfits + repeats / 2) / texts.length,
  };
}
