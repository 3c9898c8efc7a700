/** What a user's algorithm is given, and each of the analytics. Whatever is added here needs its model in leaks/flow/api.ts, or it is a suspect. */
import { UserError } from '../../base/errors';
import type { AttributeName } from '../../base/graph';
import { count } from '../../base/wording';
import type { Input } from '../algorithm';
import type { Role } from '../chosen-vertices';
import type { ServerGraph } from '../../graphs/edge-table';
import { BlockArray } from '../../primitives/block-array';
import { Links } from '../../primitives/links';
import { Oram } from '../../primitives/oram';
import { range, type Rows, type Table } from '../../primitives/table';
import { visitTriangles } from '../../primitives/triangles';
import type { RoundName } from '../../trace/round-names';
import { accessCount } from '../../trace/trace';
import type * as Api from './algorithm-api';
import { attributeNamed, attributeTable } from './attributes';
import { graphTools } from './graph-tools';
import { settle, type Step } from './settling';

export function contextFor(uploaded: ServerGraph<'weight'>, input: Input): Api.Context {
  const { session, realVertices, chosen, parameters, usage, onUse } = input;
  function vertex(role: Role, number: number): number {
    if (!usage.roles.has(role)) onUse?.({ role });
    usage.roles.add(role);
    return number;
  }
  function setting(name: string, usual?: number, allowed: Api.Range = {}): number {
    const { settings = {} } = parameters;
    const value = Object.hasOwn(settings, name) ? settings[name] : usual;
    if (!usage.settings.has(name))
      onUse?.({ setting: String(name), usual: typeof usual === 'number' ? usual : undefined });
    if (value === undefined) throw new UserError(`The algorithm needs the setting “${name}” (--set ${name}=10).`);
    checkRange(name, value, allowed);
    usage.settings.set(name, value);
    return value;
  }
  function reveal<T>(given: T, what: string): T {
    // Of an object, the user could take more than was declared.
    const value = typeof given === 'number' ? given : Boolean(given);
    usage.revealed.push({ what: String(what), value, at: accessCount(session.recorder.totals) });
    return value as T;
  }
  async function rowsWith(of: AttributeName['of'], names: readonly string[]): Promise<Table<string>> {
    const wanted = names.map((field) => ({ field, attribute: attributeNamed(input, field, of) }));
    for (const { attribute } of wanted) if (attribute.fault) session.fail(attribute.fault);
    const table = await attributeTable(input, session, wanted);
    if (!table) throw new UserError(`Name at least one attribute, as in ${of}Rows('age').`);
    return table;
  }
  session.watchUserCode((field, value, stored) => {
    const notice = `The field “${field}” holds integers, so ${value} became ${stored}. To keep such values, declare it as float('${field}').`;
    if (!usage.changedFields.has(field)) usage.changedFields.set(field, notice);
  });
  const context = {
    edges: uploaded.edges,
    vertices: uploaded.vertices,
    block: session.block,
    memory: session.memory,
    directed: parameters.directed === true,
    realVertices,
    get root() {
      return vertex('root', chosen.root);
    },
    get source() {
      return vertex('source', chosen.ends.source);
    },
    get sink() {
      return vertex('sink', chosen.ends.sink);
    },
    setting,
    reveal,
    range: (length: number, field: string) => range(session, length, field),
    array: (rows: Rows<string>, name: string) => BlockArray.from(rows, name),
    async oram(rows: Rows<string>, name: string) {
      const oram = await Oram.from(rows, name);
      usage.isRandomised ||= oram.isRandomised;
      return oram;
    },
    links: (rows: Rows<string>, { bothWays = !parameters.directed } = {}) =>
      Links.from(rows, uploaded.vertices, Boolean(bothWays)),
    triangles: visitTriangles,
    settle: (start: Rows<string>, step: Step) => settle(start, step, input, { setting, reveal }),
    vertexRows: (...names: string[]) => rowsWith('vertex', names),
    edgeRows: (...names: string[]) => rowsWith('edge', names),
    category(name: string, text: string) {
      if (attributeNamed(input, name).isText) return input.category(String(text));
      return /^(?:true|false)$/i.test(text) ? Number(/^t/i.test(text)) : Number(text);
    },
    round: (name: string, work: () => Promise<unknown>) => session.round(String(name) as RoundName, work),
    random: (limit: number) => Math.floor((session.coins() / 2 ** 32) * limit),
    fail: (cause: string) => session.fail(String(cause)),
    ...graphTools(uploaded),
  } satisfies Record<keyof Api.Context, unknown>;
  // Comparing the two kinds of `Rows` member by member would take the compiler gigabytes, so only the names are checked.
  return context as unknown as Api.Context;
}

/** Fails to compile if a table lacks a method that the API declares. */
export type Implemented = Pick<Table<string>, keyof Api.Table<string>>;

function checkRange(name: string, value: number, { least = -Infinity, most = Infinity, whole }: Api.Range): void {
  if (!(value < least || value > most || (whole && !Number.isInteger(value)))) return;
  const bounds = [least > -Infinity && `from ${count(least)}`, most < Infinity && `up to ${count(most)}`].filter(
    Boolean,
  );
  throw new UserError(
    `The setting “${name}” must be ${[whole ? 'a whole number' : 'a number', ...bounds].join(' ')}, not ${value}.`,
  );
}
