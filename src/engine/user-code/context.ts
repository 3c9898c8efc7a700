/** What a user's algorithm is given. Whatever is added here needs its model in leaks/flow/api.ts, or it is a suspect. */
import { UserError } from '../base/errors';
import type { Input, Use } from '../catalog/algorithm';
import type { Role } from '../catalog/chosen-vertices';
import type { ServerGraph } from '../graphs/edge-table';
import { BlockArray } from '../primitives/block-array';
import { Oram } from '../primitives/oram';
import { range, type Rows } from '../primitives/table';
import type { RoundName } from '../trace/round-names';
import { accessCount } from '../trace/trace';
import type * as Api from './algorithm-api';
import { graphTools } from './graph-tools';

export function contextFor(
  uploaded: ServerGraph<'weight'>,
  { session, realVertices, chosen, parameters, usage }: Input,
  onUse?: (use: Use) => void,
): Api.Context {
  function vertex(role: Role, number: number): number {
    if (!usage.roles.has(role)) onUse?.({ role });
    usage.roles.add(role);
    return number;
  }
  session.watchUserCode((field, value, stored) => {
    const notice = `The field “${field}” holds integers, so ${value} became ${stored}. To keep such values, declare it as float('${field}').`;
    if (!usage.changedFields.has(field)) usage.changedFields.set(field, notice);
  });
  return {
    edges: uploaded.edges,
    vertices: uploaded.vertices,
    block: session.block,
    memory: session.memory,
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
    setting(name, usual) {
      const { settings = {} } = parameters;
      const value = Object.hasOwn(settings, name) ? settings[name] : usual;
      if (!usage.settings.has(name))
        onUse?.({ setting: String(name), usual: typeof usual === 'number' ? usual : undefined });
      if (value === undefined) throw new UserError(`The algorithm needs the setting “${name}” (--set ${name}=10).`);
      usage.settings.set(name, value);
      return value;
    },
    range: (length, field) => range(session, length, field),
    array: <F extends string>(rows: Api.Rows<F>, name: string) => BlockArray.from(rows as Rows<F>, name),
    async oram<F extends string>(rows: Api.Rows<F>, name: string) {
      const oram = await Oram.from(rows as Rows<F>, name);
      usage.isRandomised ||= oram.isRandomised;
      return oram;
    },
    reveal<T>(given: T, what: string) {
      // Of an object, the user could take more than was declared.
      const value = typeof given === 'number' ? given : Boolean(given);
      usage.revealed.push({ what: String(what), value, at: accessCount(session.recorder.totals) });
      return value as T;
    },
    round: (name, work) => session.round(String(name) as RoundName, work),
    random: (limit) => Math.floor((session.coins() / 2 ** 32) * limit),
    fail: (cause) => session.fail(String(cause)),
    ...graphTools(uploaded),
  };
}
