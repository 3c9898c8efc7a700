/** A round of messages that holds two half-loads of vertices and scans the edges past them, once for each pair of loads. */
import { STORAGE } from '../storage/arrays';
import { Reader, Span } from './blocks';
import { DUMMY, Layout, nameOf, type Field, type Row } from './layout';
import { blankRow, compile, loader, originOf, storer, type ChangeListener } from './row-code';
import { blocksFor, bufferRows, roomBeside, type Machine, type Session } from './session';

export interface Messages<S extends string, G extends string, F extends string> {
  readonly fields: readonly Field<G>[];
  readonly initial?: Partial<Row<G>>;
  receive(from: Row<S>, inbox: Row<G>, link: Row<F>): unknown;
}

/** How the vertices are cut into loads. */
export interface Loads {
  readonly rows: number;
  readonly count: number;
}

export function loadsFor(machine: Machine, vertices: number): Loads {
  const room = roomBeside(machine, 1);
  const count = vertices <= room ? 1 : Math.ceil(vertices / (machine.block * Math.floor(room / 2 / machine.block)));
  return { count, rows: machine.block * blocksFor(machine, Math.ceil(vertices / count)) };
}

/** The same for two loads in either order. Dummies come last. */
function pairAt(words: Int32Array, at: number, { rows, count }: Loads): number {
  if (words[at] === DUMMY) return count * count;
  const [a, b] = [Math.floor(words[at] / rows), Math.floor(words[at + 1] / rows)];
  return a < b ? a * count + b : b * count + a;
}

/** Within one buffer, so that each scan can go straight to its own edges. */
export function sortByLoads(words: Int32Array, count: number, width: number, loads: Loads): void {
  const order = new Float64Array(count).map((_, i) => pairAt(words, i * width, loads) * count + i).sort();
  // The private sort's scratch copy.
  const rows = words.slice(0, count * width);
  for (let i = 0, at = 0; i < count; i++)
    for (let word = 0, from = (order[i] % count) * width; word < width; word++) words[at++] = rows[from + word];
}

export async function sendByHolding(
  session: Session,
  links: Span,
  states: Span,
  loads: Loads & { readonly bothWays: boolean },
  { fields, initial, receive }: Messages<string, string, string>,
): Promise<Span> {
  const { rows, count } = loads;
  const [layout, { length }] = [new Layout(fields), states];
  const inboxes = new Span(
    await session.allocate('inboxes', layout, blocksFor(session, length), { rewritable: true }),
    layout,
    0,
    length,
  );
  const width = states.layout.names.length + layout.names.length;
  using lease = session.privateMemory.lease(Math.min(2, count) * rows, 2 * width);
  const loops = loopsFor(
    links.layout,
    states.layout,
    layout,
    receive,
    loads.bothWays,
  )(new Float64Array(lease.words.buffer), session.onChanged);
  const start = Object.assign(blankRow(layout), initial);
  const buffer = bufferRows(session);

  /** Moves a load between a table and its slots. An inbox that is still to be read again is sealed in long stripes. */
  async function move(
    how: 'read' | 'write',
    span: Span,
    load: number,
    slot: number,
    convert: Convert,
    isStriped = false,
  ): Promise<void> {
    using part = session.privateMemory.lease(buffer, span.layout.width);
    for (let done = 0, all = Math.min(rows, length - load * rows); done < all; done += buffer) {
      const some = Math.min(buffer, all - done);
      const extent = {
        array: span.array,
        start: (span.start + load * rows + done) / session.block,
        count: blocksFor(session, some),
      };
      if (how === 'write' && !session.dryRun) convert(part.words.fill(DUMMY), some, slot * rows + done);
      await session[STORAGE][how]([extent], part.words, isStriped ? buffer / session.block : 1);
      if (how === 'read' && !session.dryRun) convert(part.words, some, slot * rows + done);
    }
  }
  async function fetch(load: number, slot: number, isNew: boolean): Promise<void> {
    await move('read', states, load, slot, loops.takeStates);
    if (!isNew) await move('read', inboxes, load, slot, loops.takeInboxes, true);
    else if (!session.dryRun) loops.startInboxes(start, rows, slot * rows);
  }
  /** Delivers along the edges between two loads, and within those of them that are named. */
  async function scan(first: number, second: number, within: readonly number[]): Promise<void> {
    const pairs = [first * count + second, ...within.map((load) => load * count + load)];
    using reader = new Reader(session, links);
    for (let done = 0; done < links.length; done += reader.ready) {
      await reader.refill();
      for (const pair of session.dryRun ? [] : pairs) {
        const [from, to] =
          count === 1 ? [0, reader.ready] : [pair, pair + 1].map((each) => firstWith(reader, each, loads));
        loops.deliver(reader.words, from, to, first * rows, Math.max(second, first + 1) * rows, rows);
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
      await move('write', inboxes, second, 1, loops.giveInboxes, first < used - 2);
    }
    await move('write', inboxes, first, 0, loops.giveInboxes);
  }
  return inboxes;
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

/** Between so many rows of words and the slots from `slot` on. */
type Convert = (words: Int32Array, count: number, slot: number) => void;

interface Loops extends Record<'takeStates' | 'takeInboxes' | 'giveInboxes', Convert> {
  startInboxes(row: Row, count: number, slot: number): void;
  /** The vertices from `first` on are in the first slots, and those from `second` on in the slots from `rows` on. */
  deliver(words: Int32Array, from: number, to: number, first: number, second: number, rows: number): void;
}

/**
 * Like the kernel of a scan, these are generated for each place in the code that needs them. Edges reach vertices in no
 * order, so a vertex's state and inbox lie side by side, as plain doubles. A dummy's first is NaN. The rows that the
 * callback sees are made afresh, which lets V8 do without them.
 */
function loopsFor(
  link: Layout,
  state: Layout,
  inbox: Layout,
  receive: unknown,
  bothWays: boolean,
): (held: Float64Array, onChanged?: ChangeListener) => Loops {
  const [skipped, width] = [state.names.length, state.names.length + inbox.names.length];
  const each = (
    { fields }: Layout,
    text: (name: string, place: number, isWhole: boolean) => string,
    joint = ';',
  ): string => fields.map((field, i) => text(JSON.stringify(nameOf(field)), i, typeof field === 'string')).join(joint);
  const rowAt = (layout: Layout, at: string): string =>
    `{ ${each(layout, (name, i) => `${name}: held[${at} + ${i}]`, ',')} }`;
  const keep = (layout: Layout, row: string, at: string): string =>
    each(layout, (name, i, isWhole) => {
      const whole = `if ((x | 0) !== x && typeof x === 'number') tell(${name}, x, x | 0); x |= 0`;
      return `{ let x = ${row}[${name}]; ${isWhole ? whole : 'if (x !== x) x = Infinity'}; held[${at} + ${i}] = x }`;
    });
  const overSlots = (layout: Layout, body: string): string =>
    `(words, count, slot) => { for (let at = 0, i = slot * ${width}; count-- > 0; at += ${layout.width}, i += ${width}) { ${body} } }`;
  const along = (from: string, to: string): string => `
    if (held[${from}At] === held[${from}At]) {
      const inbox = ${rowAt(inbox, `${to}At + ${skipped}`)};
      ${link.names.length > 2 ? `loadLink(words, at, link); link.u = ${from}; link.v = ${to};` : `const link = { u: ${from}, v: ${to} };`}
      receive(${rowAt(state, `${from}At`)}, inbox, link);
      ${keep(inbox, 'inbox', `${to}At + ${skipped}`)}
    }`;
  const source = (): string => `(held, receive, tell, link, state, inbox, loadLink, loadState, loadInbox, store) => ({
    takeStates: ${overSlots(state, `loadState(words, at, state); ${keep(state, 'state', 'i')}; if (words[at] === ${DUMMY}) held[i] = NaN`)},
    takeInboxes: ${overSlots(inbox, `loadInbox(words, at, inbox); ${keep(inbox, 'inbox', `i + ${skipped}`)}`)},
    startInboxes: ${overSlots(inbox, keep(inbox, 'words', `i + ${skipped}`))},
    giveInboxes: ${overSlots(inbox, `store(${rowAt(inbox, `i + ${skipped}`)}, words, at)`)},
    deliver(words, from, to, first, second, rows) {
      for (let at = from * ${link.width}; at < to * ${link.width}; at += ${link.width}) {
        const u = words[at], v = words[at + 1];
        if (u === ${DUMMY}) continue;
        const uAt = ${width} * (u < second ? u - first : u - second + rows);
        const vAt = ${width} * (v < second ? v - first : v - second + rows);
        ${along('u', 'v')}
        ${bothWays ? along('v', 'u') : ''}
      }
    },
  })`;
  const layouts = [link, state, inbox];
  const make = compile<(...parts: unknown[]) => Loops>(
    `send ${originOf(receive)} ${bothWays} ${layouts.map(({ signature }) => signature).join(' ')}`,
    source,
  );
  return (held, onChanged = () => {}) =>
    make(held, receive, onChanged, ...layouts.map(blankRow), ...layouts.map((layout) => loader(layout)), storer(inbox));
}
