/** Rows that can be read and rewritten at secret indices. Bob sees how many accesses there are, and nothing of which. */
import { STORAGE } from '../storage/arrays';
import type { Lease } from '../storage/private-memory';
import { Reader, RowWriter, Span, writerTo } from './blocks';
import { Layout, NONE, type Row } from './layout';
import { PathOram, planOram, type Visit } from './path-oram';
import { rowAt, storeAt } from './row-code';
import { ARRAYS, blocksFor, bufferRows, type Resident, type Session } from './session';
import { Table, type Rows } from './table';

/** A way to visit one row, or none for NONE, that looks the same whichever it is. */
interface Method {
  readonly arrays: readonly number[];
  access(index: number, visit: Visit): Promise<void>;
}

export class Oram<F extends string> {
  readonly length: number;
  /** Whether coins decide its requests. A scan has no use for them. */
  readonly isRandomised: boolean;
  private readonly session: Session;
  private readonly layout: Layout;

  private constructor(
    rows: Rows<F>,
    private readonly method: Method,
  ) {
    ({ session: this.session, layout: this.layout, length: this.length } = rows);
    this.isRandomised = method instanceof OnPaths;
  }

  /** Path ORAM if that fits in half of private memory, which leaves the rest for other requests. Otherwise it scans. */
  static from<F extends string>(rows: Rows<F>, name: string): Promise<Oram<F>> {
    const { session, layout, length } = rows;
    const room = session.memory / 2;
    const plan = planOram(session, Math.max(1, length), room - session.block);
    return session.round('fill oram', async () => {
      if (plan.room + session.block > room) {
        const array = await session.allocate(name, layout, blocksFor(session, length), { rewritable: true });
        await rows.run((pipeline) => pipeline.run(writerTo(session, array)));
        return new Oram(rows, scanning(session, new Span(array, layout, 0, length)));
      }
      const { span } = rows instanceof Table ? rows : await rows.save(name);
      const method = await OnPaths.open(session, await PathOram.open(session, plan, layout, name), plan);
      using reader = new Reader(session, span, false, session.block);
      for (let index = 0; index < length; index++, reader.ready--, reader.at += layout.width) {
        if (reader.ready === 0) await reader.refill();
        await method.access(index, (words, at) =>
          words.set(reader.words.subarray(reader.at, reader.at + layout.width), at),
        );
      }
      return new Oram(rows, method);
    });
  }

  get [ARRAYS](): readonly number[] {
    return this.method.arrays;
  }

  async get(index: number): Promise<Row<F> | null> {
    let row: Row<F> | null = null;
    await this.visit(index, (words, at) => (row = rowAt(this.layout, words, at)));
    return row;
  }

  /** The row is encoded first, so that nothing about it can show whether the index was in range. */
  set(index: number, row: Row<F> | null): Promise<void> {
    const given = new Int32Array(this.layout.width);
    storeAt(this.layout, row, given, 0, this.session.onChanged);
    return this.visit(index, (words, at) => words.set(given, at));
  }

  /** A table of the rows as they are now, for an access to each. */
  save(name: string): Promise<Table<F>> {
    const { session, layout, length } = this;
    return session.inTurn(() =>
      session.round('read oram', async () => {
        const array = await session.allocate(name, layout, blocksFor(session, length));
        if (this.method instanceof OnPaths) await this.copyEach(array);
        else
          await new Table(session, new Span(this.method.arrays[0], layout, 0, length)).run((rows) =>
            rows.run(writerTo(session, array)),
          );
        return new Table(session, new Span(array, layout, 0, length));
      }),
    );
  }

  private async copyEach(array: number): Promise<void> {
    const { session, layout, length } = this;
    using writer = new RowWriter(session, layout, length, writerTo(session, array), session.block);
    for (let index = 0; index < length; index++) {
      await this.method.access(
        index,
        (words, at) => session.dryRun || writer.words.set(words.subarray(at, at + layout.width), writer.at),
      );
      await writer.advance(1);
    }
  }

  private visit(index: number, visit: Visit): Promise<void> {
    const isRow = Number.isInteger(index) && index >= 0 && index < this.length && !this.session.dryRun;
    return this.session.inTurn(() => this.method.access(isRow ? index : NONE, visit));
  }
}

/** Reads and rewrites every block. */
function scanning(session: Session, { array, layout, length }: Span): Method {
  const [blocks, step] = [blocksFor(session, length), bufferRows(session) / session.block];
  return {
    arrays: [array],
    async access(index, visit) {
      using buffer = session.privateMemory.lease(step * session.block, layout.width);
      for (let start = 0; start < blocks; start += step) {
        const extents = [{ array, start, count: Math.min(step, blocks - start) }];
        const place = index - start * session.block;
        await session[STORAGE].read(extents, buffer.words);
        if (place >= 0 && place < step * session.block) visit(buffer.words, place * layout.width);
        await session[STORAGE].write(extents, buffer.words);
      }
    },
  };
}

/** Path ORAM whose state stays in private memory until something else needs the room, and then waits on the server. */
class OnPaths implements Method, Resident {
  private state?: Lease;
  private isNew = true;

  private constructor(
    private readonly session: Session,
    private readonly oram: PathOram,
    /** Where the state waits. */
    private readonly extent: { readonly array: number; readonly start: number; readonly count: number },
    readonly room: number,
  ) {}

  static async open(
    session: Session,
    oram: PathOram,
    { kept, room }: Record<'kept' | 'room', number>,
  ): Promise<OnPaths> {
    const layout = new Layout(Array.from({ length: oram.width }, (_, word) => `#word${word}`));
    const count = blocksFor(session, kept);
    const array = await session.allocate('ORAM state', layout, count, { rewritable: true });
    return new OnPaths(session, oram, { array, start: 0, count }, room - kept);
  }

  get arrays(): number[] {
    return [...this.oram.arrays, this.extent.array];
  }

  async access(index: number, visit: Visit): Promise<void> {
    const { session, extent } = this;
    const records = extent.count * session.block;
    if (!this.state) {
      // What is left must do for the longest path of any ORAM, and for a scan's buffer.
      const needed = records + Math.max(...[this, ...session.residents].map(({ room }) => room)) + bufferRows(session);
      if (session.privateMemory.available < needed) await session.makeRoom();
      this.state = this.oram.newState(records);
      session.residents.add(this);
      if (!this.isNew) await session[STORAGE].read([extent], this.state.words);
      this.isNew = false;
    }
    await this.oram.access(this.state.words, session.dryRun ? NONE : index, visit);
  }

  async leave(): Promise<void> {
    const { session, extent } = this;
    using state = this.state;
    this.state = undefined;
    if (state && session[STORAGE].heldSince(extent.array).includes(extent.array))
      await session[STORAGE].write([extent], state.words);
  }
}
