/**
 * Triangles after Hu, Tao and Chung: hold a memory-load of edges, and scan each vertex's neighbours past them. Only those
 * neighbours are remembered that are ends of a held edge, so a degree may be as large as it likes. O(E² / (M·B)) I/Os.
 */
import { Reader, Span, writerTo } from './blocks';
import { DUMMY, Layout, NONE, type Row } from './layout';
import { turn } from './links';
import { sortedOffsets } from './private-sort';
import { blankRow, loader, storer } from './row-code';
import { blocksFor, roomBeside, type Session } from './session';
import { checkCallbacks, Table, type Rows } from './table';

type Visit = (edge: Row, atU: Row, atV: Row) => unknown;

/**
 * The edges, after each has been shown the two other sides of each triangle that it is on. Those go from the third vertex
 * to the edge's `u` and to its `v`. Only the edge itself has the `fields`, which start as 0.
 */
export function visitTriangles(
  given: Rows<string>,
  { fields: more, visit }: { fields: Layout['fields']; visit: Visit },
): Promise<Table<string>> {
  const { session, length } = given;
  checkCallbacks([visit]);
  given.layout.keyWords(['u', 'v']);
  const side = new Layout(['u', 'v']).plus(given.layout.fields);
  const layout = side.plus(more);
  return session.round('triangles', async () => {
    const edges = new Table<string>(
      session,
      await given.run((rows) => rows.map(side, ({ u, v }) => u !== v && u >= 0 && v >= 0).save('edges')),
    );
    const { span: arcs } = await edges.concat(edges.update(turn)).sort('u').save('neighbours');
    const output = new Span(await session.allocate('edges', layout, blocksFor(session, length)), layout, 0, length);
    // Each held edge may bring two vertices of its own.
    const room = session.block * Math.floor(roomBeside(session, 2) / 3 / session.block);
    const write = writerTo(session, output.array);
    const zeros = Object.fromEntries(layout.names.slice(side.names.length).map((name) => [name, 0]));

    await edges
      .with(more, (edge) => void Object.assign(edge, zeros))
      .run((rows) =>
        rows.run(
          async (words, count) => {
            using ends = session.privateMemory.lease(2 * count, side.width);
            using reader = new Reader(session, arcs);
            const load = session.dryRun
              ? undefined
              : new HeldEdges(session, { words, count, layout }, { words: ends.words, layout: side }, visit);
            for (let done = 0; done < arcs.length; done += reader.ready) {
              await reader.refill();
              load?.meet(reader.words, reader.ready);
            }
            load?.closeVertex();
            await write(words, count);
          },
          Math.min(room, blocksFor(session, length) * session.block),
        ),
      );
    return new Table(session, output);
  });
}

/** A load of edges, with a slot for each of their ends. The arrays of numbers are the rest of those records. */
class HeldEdges {
  /** An open-addressed table: a vertex, and then its slot. */
  private readonly slots: Int32Array;
  private readonly shift: number;
  /** The edges' offsets by u and then v, with the slot of each v; and by slot, where its edges begin and end. */
  private readonly order: Int32Array;
  private readonly otherEnd: Int32Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** By slot: its vertex, and the latest vertex that had it for a neighbour. */
  private readonly vertexIn: Int32Array;
  private readonly seenBy: Int32Array;
  private readonly neighbours: number[] = [];
  private vertex = NONE;
  private readonly show: (edge: number, first: number, second: number) => void;

  constructor(
    { onChanged }: Session,
    edges: { words: Int32Array; count: number; layout: Layout },
    /** By slot, the arc to it from the vertex at hand. */
    private readonly sides: { words: Int32Array; layout: Layout },
    visit: Visit,
  ) {
    const { words, count, layout } = edges;
    this.shift = Math.clz32(4 * count);
    this.slots = new Int32Array(2 ** (33 - this.shift)).fill(NONE);
    this.order = sortedOffsets(words, count, layout.width, [0, 1]).filter((at) => words[at] !== DUMMY);
    [this.otherEnd, this.starts, this.ends, this.vertexIn] = [1, 2, 2, 2].map((share) => new Int32Array(share * count));
    this.seenBy = new Int32Array(2 * count).fill(NONE);
    let used = 0;
    const slotFor = (vertex: number): number => {
      const at = this.placeOf(vertex);
      if (this.slots[at] === NONE) {
        this.slots.set([vertex, used], at);
        this.vertexIn[used++] = vertex;
      }
      return this.slots[at + 1];
    };
    this.order.forEach((at, i) => {
      const slot = slotFor(words[at]);
      if (this.ends[slot] === 0) this.starts[slot] = i;
      this.ends[slot] = i + 1;
      this.otherEnd[i] = slotFor(words[at + 1]);
    });

    const [edge, atU, atV] = [blankRow(layout), blankRow(sides.layout), blankRow(sides.layout)];
    const [load, loadSide, store] = [loader(layout), loader(sides.layout), storer(layout, layout, onChanged)];
    this.show = (i, first, second) => {
      load(words, this.order[i], edge);
      loadSide(sides.words, first * sides.layout.width, atU);
      loadSide(sides.words, second * sides.layout.width, atV);
      visit(edge, atU, atV);
      store(edge, words, this.order[i]);
    };
  }

  /** Takes arcs in order of their `u`. */
  meet(arcs: Int32Array, count: number): void {
    const { width } = this.sides.layout;
    for (let at = 0; at < count * width && arcs[at] !== DUMMY; at += width) {
      const slot = this.slots[this.placeOf(arcs[at + 1]) + 1];
      if (slot === NONE) continue;
      if (arcs[at] !== this.vertex) this.closeVertex();
      this.vertex = arcs[at];
      if (this.seenBy[slot] !== this.vertex) this.neighbours.push(slot);
      this.seenBy[slot] = this.vertex;
      for (let word = 0; word < width; word++) this.sides.words[slot * width + word] = arcs[at + word];
    }
  }

  /** Finds the held edges among the vertex's neighbours. At a hub it is quicker to look each neighbour up. */
  closeVertex(): void {
    const { neighbours, starts, ends, otherEnd, seenBy, vertex } = this;
    for (const slot of neighbours.length > 1 ? neighbours : []) {
      if (ends[slot] - starts[slot] <= 16 * neighbours.length) {
        for (let i = starts[slot]; i < ends[slot]; i++)
          if (seenBy[otherEnd[i]] === vertex) this.show(i, slot, otherEnd[i]);
      } else {
        for (const other of neighbours)
          for (let i = this.firstTo(slot, other); i < ends[slot] && otherEnd[i] === other; i++)
            this.show(i, slot, other);
      }
    }
    neighbours.length = 0;
  }

  private firstTo(slot: number, other: number): number {
    let [low, high] = [this.starts[slot], this.ends[slot]];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.vertexIn[this.otherEnd[middle]] < this.vertexIn[other]) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private placeOf(vertex: number): number {
    const { slots } = this;
    let at = 2 * (Math.imul(vertex, 0x9e3779b1) >>> this.shift);
    while (slots[at] !== vertex && slots[at] !== NONE) at = (at + 2) & (slots.length - 1);
    return at;
  }
}
