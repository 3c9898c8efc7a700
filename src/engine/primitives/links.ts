/**
 * Edges that are written once, and then carry messages between vertices round after round. While V is a small multiple of
 * M, a round holds the vertices, as in held-messages.ts. Otherwise, and by the paper's method, it is a join and a group.
 */
import { Span, writerTo } from './blocks';
import { groupCost } from './group';
import { loadsFor, sendByHolding, sortByLoads, type Loads, type Messages } from './held-messages';
import { joinCost } from './join';
import { Layout, type Row } from './layout';
import { blankRow, copier } from './row-code';
import { ARRAYS, blocksFor, bufferRows } from './session';
import { checkCallbacks, Table, type Rows } from './table';

export class Links<F extends string> {
  private constructor(
    private readonly table: Table<F | 'u' | 'v'>,
    private readonly vertices: number,
    /** Set if the vertices are held. Then the table has each edge once, and otherwise each arc. */
    private readonly held?: Loads & { readonly bothWays: boolean },
  ) {}

  /** A row with an end that is no vertex is ignored. */
  static async from<F extends string>(
    rows: Rows<F | 'u' | 'v'>,
    vertices: number,
    bothWays: boolean,
  ): Promise<Links<F>> {
    const { session, length } = rows;
    const layout = new Layout(['u', 'v']).plus(rows.layout.fields);
    rows.layout.keyWords(['u', 'v']);
    const isLink = ({ u, v }: Row<'u' | 'v'>): boolean => u >= 0 && u < vertices && v >= 0 && v < vertices;
    const links = rows.filter(isLink);
    const [loads, arcs] = [loadsFor(session, vertices), bothWays ? 2 * length : length];
    const scans = Math.max(1, (loads.count * (loads.count - 1)) / 2);
    const byHolding = scans * (blocksFor(session, length) + 3 * blocksFor(session, loads.rows));

    return session.round('link edges', async () => {
      if (!session.shortcuts || byHolding > joinCost(session, arcs, vertices) + groupCost(session, arcs, vertices)) {
        const table = await links.save('links');
        return new Links(bothWays ? await table.concat(table.update(turn)).save('links') : table, vertices);
      }
      const stripe = bufferRows(session) / session.block;
      const array = await session.allocate('links', layout, blocksFor(session, length));
      const write = writerTo(session, array, 0, stripe);
      await links.run((pipeline) =>
        pipeline.map(layout).run((words, count) => {
          if (!session.dryRun && loads.count > 1) sortByLoads(words, count, layout.width, loads);
          return write(words, count);
        }),
      );
      return new Links(new Table(session, new Span(array, layout, 0, length, stripe)), vertices, {
        ...loads,
        bothWays,
      });
    });
  }

  get [ARRAYS](): number[] {
    return this.table[ARRAYS];
  }

  /** Row `v` of the result starts as `initial`, and is shown row `u` of `states` for each link from u to v. */
  send<S extends string, G extends string>(
    states: Table<S>,
    messages: Messages<S, G, F | 'u' | 'v'>,
  ): Promise<Table<G>> {
    const { session } = this.table;
    checkCallbacks([messages.receive]);
    if (!(states instanceof Table) || states.length !== this.vertices)
      throw new RangeError(`What is sent must be a saved table of ${this.vertices} rows, one for each vertex.`);
    return session.round('send', async () => {
      if (!this.held) return this.sendBySorting(states as Table<string>, messages);
      await session.makeRoom();
      const { span } = states.span.start % session.block === 0 ? states : await states.save('states');
      return new Table<G>(session, await sendByHolding(session, this.table.span, span, this.held, messages));
    });
  }

  private sendBySorting<G extends string>(
    states: Table<string>,
    { fields, initial, receive }: Messages<string, G, string>,
  ): Promise<Table<G>> {
    const carried = states.layout.renamed((name) => `#from.${name}`);
    const [pack, unpack] = [copier(states.layout.names, carried.names), copier(carried.names, states.layout.names)];
    const from = blankRow(states.layout);
    const layout = new Layout(fields);
    const arcs: Rows<string> = (this.table as Table<string>).with([...carried.fields, '#sent']);
    return arcs
      .joinUnordered(states, { u: (arc, state) => (pack(state, arc), (arc['#sent'] = 1)) })
      .filter((arc) => arc['#sent'] === 1)
      .group<'v', string>({
        ...{ size: this.vertices, fields: layout.fields, initial },
        by: { v: (arc, inbox) => (unpack(arc, from), receive(from, inbox, arc)) },
      })
      .save('inboxes');
  }
}

export function turn(arc: Row<'u' | 'v'>): void {
  [arc.u, arc.v] = [arc.v, arc.u];
}
