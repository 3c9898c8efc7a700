/** What the names in a header say about their columns. */
import { isWeightName, wordsOf } from '../builder/weight-names';
import { isNumeric } from '../text/numbers';

/** The columns that a header names as the two ends of an edge. */
export interface Ends {
  readonly source: number;
  readonly target: number;
  /** Whether the names could hardly be anything else. `u v`, `node1 node2` and `start end` could be vertices. */
  readonly certain: boolean;
}

interface Roles {
  readonly source: RegExp;
  readonly target: RegExp;
  /** What may stand beside the role in a name. */
  readonly rest: RegExp;
  readonly certain?: boolean;
}

const SOURCE = /^(?:source|src|from|origin)$/;
const TARGET = /^(?:target|tgt|trg|dst|dest|destination|to)$/;
const NODE = '(?:node|vertex|n|v)?(?:id|name)?';
const ONLY_NODE = new RegExp(`^${NODE}$`);
const NOT_A_NODE = /time|date|year|day|^at$|lat|lon|lng|^[xyz]$|type|weight|port$|score|goals/;
const ANY_THING = new RegExp(`^(?!.*(?:${NOT_A_NODE.source})).+|airport`);
/** Neo4j's: `:START_ID(Person)` for its importer, `_start` from APOC, and `~start_node_id` from Bloom. */
const NEO4J = /:(?:START|END)_ID\b|^(?:_(?:start|end)|~(?:start|end)_node_id)$/;

/** The likeliest first. */
const ROLES: readonly Roles[] = [
  { source: SOURCE, target: TARGET, rest: /^$/, certain: true },
  { source: SOURCE, target: TARGET, rest: ONLY_NODE, certain: true },
  { source: /^(?:1|a)$/, target: /^(?:2|b)$/, rest: new RegExp(`^(?=.)${NODE}$`) },
  { source: /^u$/, target: /^v$/, rest: ONLY_NODE },
  { source: /^(?:tail|parent|sender)$/, target: /^(?:head|child|receiver|recipient)$/, rest: ONLY_NODE },
  { source: SOURCE, target: TARGET, rest: ANY_THING },
  { source: /^(?:1|a|start)$/, target: /^(?:2|b|end)$/, rest: ANY_THING },
  { source: /^start$/, target: /^end$/, rest: /^$/ },
];

/** Names that are too ordinary to show that a row is a header, or to be believed without a look at the values. */
const WEAK_ROLES: readonly Roles[] = [
  { source: /^(?:subject|init|begin|fbus)$/, target: /^(?:object|term|end|tbus)$/, rest: ONLY_NODE },
  { source: /^a$/, target: /^b$/, rest: ONLY_NODE },
  { source: /^i$/, target: /^j$/, rest: ONLY_NODE },
  { source: /^(?:0|f)$/, target: /^(?:1|t)$/, rest: ANY_THING },
];

const LONGEST_NAME = 60;

/** Finds two names that differ only in a word for their role, as `FromNodeId` and `ToNodeId` do. */
export function findEnds(names: readonly string[]): Ends | undefined {
  return allEnds(names)[0];
}

/** Every such pair, the likeliest first. */
export function allEnds(names: readonly string[], roles = ROLES): Ends[] {
  const plain = names.map((name) => (NEO4J.test(name) ? (/:START|^.start/.test(name) ? 'source' : 'target') : name));
  const words = plain.map((name) => (name.length > LONGEST_NAME ? [] : wordsOf(name)));
  return roles.flatMap(({ certain = false, ...role }) => {
    const targets = byRest(words, role.target, role.rest);
    return [...byRest(words, role.source, role.rest)].flatMap(([rest, source]) => {
      const target = targets.get(rest);
      return target === undefined || target === source ? [] : [{ source, target, certain }];
    });
  });
}

/** `source target 5` is an edge, but `source target weight 2020` is not. */
export function isSureHeader(names: readonly string[]): boolean {
  return findEnds(names)?.certain === true && (names.some(isWeightName) || !names.some(isNumeric));
}

export function weakEnds(names: readonly string[]): Ends[] {
  return allEnds(names, WEAK_ROLES);
}

/** Whether the column numbers the rows, as the unnamed first column from pandas or R does. */
export function isIndexName(name: string): boolean {
  return /^(?:|#|[~_]?id|key|index|no\.?|edge|(?:edge|link|line)[ _]?id|unnamed: 0)$/i.test(name);
}

/** Whether a table of vertices would head its first column so. */
export function isVertexName(name: string): boolean {
  return /^(?:(?:node|vertex)?[ _.]?(?:id|name|label)?|.*:id\b.*)$/i.test(name) && name !== '';
}

export function isCoordinateName(name: string): boolean {
  return /^(?:[xyz](?:[ _.]?(?:coord\w*|pos|\d))?|pos[ _.]?[xy]|lat(?:itude)?|lo?ng|lon|longitude|easting|northing)\.?$/i.test(
    name,
  );
}

/** For the names that have a word for the role: the first column with each remainder. */
function byRest(names: string[][], role: RegExp, allowed: RegExp): Map<string, number> {
  const columns = new Map<string, number>();
  names.forEach((words, column) => {
    const at = words.findIndex((word) => role.test(word));
    const rest = words.filter((_, i) => i !== at).join('');
    if (at >= 0 && allowed.test(rest) && !columns.has(rest)) columns.set(rest, column);
  });
  return columns;
}

/** The option that chooses these columns. A bare number would mean the column that has it as its name. */
export function byNumbers(columns: readonly number[], names: readonly string[] = []): string {
  return columns.map((index) => `${names.includes(String(index + 1)) ? 'column ' : ''}${index + 1}`).join();
}
