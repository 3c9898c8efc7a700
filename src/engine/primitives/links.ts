/**
 * Edges that are written once, and then carry messages between vertices round after round.
 *
 * While V is a small multiple of M, a round holds two half-loads of vertices and scans the edges past them, once for each
 * pair of loads. It writes no edge. Otherwise, and by the paper's method, it is a join and a group.
 */
import { STORAGE } from '../storage/arrays';
import { Reader, Span, writerTo } from './blocks';
import { groupCost } from './group';
import { joinCost } from './join';
import { DUMMY, Layout, type Field, type Row } from './layout';
import { blankRow, compile, copier, loader, originOf, storer } from './row-code';
import { ARRAYS, blocksFor, bufferRows, roomBeside, type Machine, type Session } from './session';
import { checkCallbacks, Table, type Rows } from './table';

export interface Messages<S extends string, G extends string, F extends string> {
  readonly fields: readonly Field<G>[];
  readonly initial?: Partial<Row<G>>;
  receive(from: Row<S>, inbox: Row<G>, link: Row<F>): unknown;
}

/** How the vertices are cut into loads. */
interface Loads {
  readonly rows: number;
  readonly count: number;
}

function loadsFor(machine: Machine, vertices: number): Loads {
  const room = roomBeside(machine, 1);
  const count = vertices <= room ? 1 : Math.ceil(vertices / (machine.block * Math.floor(room / 2 / machine.block)));
  return { count, rows: machine.block * blocksFor(machine, Math.ceil(vertices / count)) };
}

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

/** The same for two loads in either order. Dummies come last. */
function pairAt(words: Int32Array, at: number, { rows, count }: Loads): number {
  if (words[at] === DUMMY) return count * count;
  const [a, b] = [Math.floor(words[at] / rows), Math.floor(words[at + 1] / rows)];
  return a < b ? a * count + b : b * count + a;
}

/** Within one buffer, so that each scan can go straight to its own edges. */
function sortByLoads(words: Int32Array, count: number, width: number, loads: Loads): void {
  const order = new Float64Array(count).map((_, i) => pairAt(words, i * width, loads) * count + i).sort();
  // The private sort's scratch copy.
  const rows = words.slice(0, count * width);
  for (let i = 0, at = 0; i < count; i++)
    for (let word = 0, from = (order[i] % count) * width; word < width; word++) words[at++] = rows[from + word];
}

async function sendByHolding(
  session: Session,
  links: Span,
  states: Span,
  loads: Loads & { readonly bothWays: boolean },
  { fields, initial, receive }: Messages<string, string, string>,
): Promise<Span> {
  const { rows, count } = loads;
  const [layout, { length }] = [new Layout(fields), states];
  const array = await session.allocate('inboxes', layout, blocksFor(session, length), { rewritable: true });
  // A vertex's state and its inbox are one record.
  const slots = Math.min(2, count) * rows;
  using lease = session.privateMemory.lease(slots, states.layout.width + layout.width);
  const [held, inboxes] = [
    lease.words.subarray(0, slots * states.layout.width),
    lease.words.subarray(slots * states.layout.width),
  ];
  const deliver = deliverer(session, links.layout, states.layout, layout, receive, loads.bothWays)(held, inboxes);
  const blank = new Int32Array(layout.width);
  storer(layout, layout, session.onChanged)(Object.assign(blankRow(layout), initial), blank, 0);

  const blocksOf = (load: number, within: number, start = 0): [{ array: number; start: number; count: number }] => [
    {
      array: within,
      start: (start + load * rows) / session.block,
      count: blocksFor(session, Math.min(rows, length - load * rows)),
    },
  ];
  const inboxesIn = (slot: number): Int32Array =>
    inboxes.subarray(slot * rows * layout.width, (slot + 1) * rows * layout.width);
  async function fetch(load: number, slot: number, isNew: boolean): Promise<void> {
    await session[STORAGE].read(
      blocksOf(load, states.array, states.start),
      held.subarray(slot * rows * states.layout.width),
    );
    const words = inboxesIn(slot);
    if (!isNew) await session[STORAGE].read(blocksOf(load, array), words);
    else for (let at = 0; at < words.length; at++) words[at] = blank[at % blank.length];
  }

  /** Delivers along the edges between two loads, and within those of them that are named. */
  async function scan(first: number, second: number, within: readonly number[]): Promise<void> {
    const pairs = [...new Set([first * count + second, ...within.map((load) => load * count + load)])];
    using reader = new Reader(session, links);
    for (let done = 0; done < links.length; done += reader.ready) {
      await reader.refill();
      for (const pair of session.dryRun ? [] : pairs) {
        const [from, to] =
          count === 1 ? [0, reader.ready] : [pair, pair + 1].map((each) => firstWith(reader, each, loads));
        deliver(reader.words, from, to, first * rows, Math.max(second, first + 1) * rows, rows);
      }
    }
  }

  const used = Math.ceil(length / rows);
  for (let first = 0; first < Math.max(1, used - 1); first++) {
    await fetch(first, 0, first === 0);
    if (used === 1) await scan(0, 0, []);
    for (let second = first + 1; second < used; second++) {
      await fetch(second, 1, first === 0);
      await scan(first, second, first > 0 ? [] : second === 1 ? [0, 1] : [second]);
      await session[STORAGE].write(blocksOf(second, array), inboxesIn(1));
    }
    await session[STORAGE].write(blocksOf(first, array), inboxesIn(0));
  }
  return new Span(array, layout, 0, length);
}

function firstWith({ words, stride, ready }: Reader, pair: number, loads: Loads): number {
  let [low, high] = [0, ready];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (pairAt(words, middle * stride, loads) < pair) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The vertices from `first` on are in the first slots, and those from `second` on in the slots from `rows` on. */
type Deliver = (words: Int32Array, from: number, to: number, first: number, second: number, rows: number) => void;

/** Like the kernel of a scan, the loop is generated for each place in the code that needs one. */
function deliverer(
  { onChanged }: Session,
  link: Layout,
  state: Layout,
  inbox: Layout,
  receive: unknown,
  bothWays: boolean,
): (held: Int32Array, inboxes: Int32Array) => Deliver {
  const along = (sender: string, receiver: string): string => `
    if (held[${sender}Slot * ${state.width}] !== ${DUMMY}) {
      loadLink(words, at, link);
      link.u = ${sender};
      link.v = ${receiver};
      loadState(held, ${sender}Slot * ${state.width}, state);
      loadInbox(inboxes, ${receiver}Slot * ${inbox.width}, inbox);
      receive(state, inbox, link);
      store(inbox, inboxes, ${receiver}Slot * ${inbox.width});
    }`;
  const source =
    (): string => `(receive, link, state, inbox, loadLink, loadState, loadInbox, store) => (held, inboxes) =>
    (words, from, to, first, second, rows) => {
      for (let at = from * ${link.width}; at < to * ${link.width}; at += ${link.width}) {
        const u = words[at], v = words[at + 1];
        if (u === ${DUMMY}) continue;
        const uSlot = u < second ? u - first : u - second + rows, vSlot = v < second ? v - first : v - second + rows;
        ${along('u', 'v')}
        ${bothWays ? along('v', 'u') : ''}
      }
    }`;
  const layouts = [link, state, inbox];
  const key = `send ${originOf(receive)} ${bothWays} ${layouts.map(({ signature }) => signature).join(' ')}`;
  const make = compile<(...parts: unknown[]) => ReturnType<typeof deliverer>>(key, source);
  return make(
    receive,
    ...layouts.map(blankRow),
    ...layouts.map((layout) => loader(layout)),
    storer(inbox, inbox, onChanged),
  );
}
