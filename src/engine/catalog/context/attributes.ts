/** The attributes of vertices and edges, as tables. */
import { UserError } from '../../base/errors';
import type { AttributeName } from '../../base/graph';
import type { Session } from '../../primitives/session';
import type { Table } from '../../primitives/table';
import type { Input, ResultTools } from '../algorithm';

/** A name that differs only in case will do, as it does for the weight. */
export function attributeNamed({ attributes }: Input, name: string, of?: AttributeName['of']): AttributeName {
  const offered = attributes.filter((each) => each.of === (of ?? each.of));
  const found =
    offered.find((each) => each.name === name) ??
    offered.find((each) => each.name.toLowerCase() === String(name).toLowerCase());
  if (found) return found;
  const [owners, remedy] =
    of === 'edge'
      ? ['edges have', '']
      : [of ? 'vertices have' : 'graph has', ' A table of vertices can add some (--vertices).'];
  const others =
    offered.length > 0 ? `There are: ${offered.map((each) => each.name).join(', ')}.` : `There are none.${remedy}`;
  throw new UserError(`The ${owners} no attribute “${name}”. ${others}`);
}

/** Each attribute under the name beside it. The field `known` says whether each value is there. */
export function attributeTable(
  tools: Pick<ResultTools, 'attribute'>,
  session: Session,
  wanted: readonly { readonly field: string; readonly attribute: AttributeName; readonly known?: string }[],
): Promise<Table<string> | undefined> {
  return session.round('attributes', async () => {
    let table: Table<string> | undefined;
    for (const { field, attribute, known } of wanted) {
      const saved = await tools
        .attribute(session, attribute)
        .map(known ? ['value', 'known'] : ['value'])
        .save('attribute');
      const own: Table<string> = saved.renamed({ value: field, known: known ?? 'known' });
      table = table ? await table.zip(own).save('attributes') : own;
    }
    return table;
  });
}
