/** How a run reads a stored graph: only ever a whole array from start to end, through the recorder. */
import { UserError } from '../base/errors';
import type { Drain } from '../primitives/blocks';
import { float, Layout, NONE } from '../primitives/layout';
import { emitting, Pipeline } from '../primitives/scan';
import { bufferRows, type Session } from '../primitives/session';
import { Rows, type Table } from '../primitives/table';
import type { BlockStore, Extent } from '../storage/block-store';
import type { ObjectFolder } from '../storage/object-folder';
import { arraysOf, piecesOf, readName, type GraphCipher, type Shape, type StoredArray } from './layout';
import type { VertexName } from './layout';

/** In a trace, the stored arrays come first. */
export const inOrder = (shape: Shape): StoredArray[] => [arraysOf(shape).edges, arraysOf(shape).names];

export type StoredEdge = 'u' | 'v' | 'id' | 'weight';

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

export class StoredArrays {
  /** The records that each name takes, and the fields that hold the bytes of one. */
  readonly pieces: number;
  readonly pieceFields: readonly string[];
  private readonly arrays: readonly StoredArray[];

  /** @param cipher is absent in a dry run. */
  private constructor(
    readonly session: Session,
    readonly shape: Shape,
    private readonly cipher?: GraphCipher,
  ) {
    this.arrays = inOrder(shape);
    this.pieces = piecesOf(shape);
    this.pieceFields = Array.from({ length: this.arrays[1].recordBytes / 4 }, (_, word) => `#name${word}`);
  }

  /** Must be the first thing that the session does. */
  static async open(session: Session, shape: Shape, cipher?: GraphCipher): Promise<StoredArrays> {
    for (const { name, blocks, sealedBytes } of inOrder(shape))
      await session.arrays.adopt(`stored ${name}`, blocks, sealedBytes);
    return new StoredArrays(session, shape, cipher);
  }

  /** Row `id` holds edge `id`, or a dummy. A table cannot hold -0, so `sign` has that of the weight. */
  edges(): Rows<StoredEdge | 'sign'> {
    return this.rows(0, ['u', 'v', 'low', 'high'], 'id').map(['u', 'v', 'id', float('weight'), 'sign'], (edge) => {
      halves[0] = edge.low;
      halves[1] = edge.high;
      edge.weight = double[0];
      edge.sign = edge.high < 0 ? -1 : 1;
      return edge.u !== NONE;
    });
  }

  /** A copy of the edges under the run's own key. */
  load(weighted = true): Promise<Table<StoredEdge>> {
    const fields: StoredEdge[] = weighted ? ['u', 'v', 'id', 'weight'] : ['u', 'v', 'id'];
    return this.session.round('load', () => this.edges().map(fields).save('edges'));
  }

  /** Piece `k` of a vertex's name has `vertex · pieces + k` in the field `key`. */
  namePieces(key: string): Rows<string> {
    return this.rows(1, this.pieceFields, key);
  }

  /**
   * Shows the first `vertices` names to `visit`, and reads all the others too.
   * @param pause is awaited between requests.
   */
  eachName(
    vertices: number,
    visit: (vertex: number, name: () => VertexName) => void,
    pause?: () => Promise<void>,
  ): Promise<void> {
    const { words: held, read } = this.nameBuffer();
    let [vertex, filled] = [0, 0];
    return this.session.round('look up', () =>
      this.scan(1, (words, count) => {
        const end = this.session.dryRun ? 0 : count * this.pieceFields.length;
        for (let at = 0; at < end && vertex < vertices; at++) {
          held[filled++] = words[at];
          if (filled < held.length) continue;
          filled = 0;
          visit(vertex++, read);
        }
        return pause?.();
      }),
    );
  }

  /** Room for the pieces of one name. */
  nameBuffer(): { words: Int32Array; read(): VertexName } {
    const words = new Int32Array(this.pieces * this.pieceFields.length);
    const bytes = Buffer.from(words.buffer);
    return { words, read: () => readName(bytes) };
  }

  private rows<F extends string>(array: number, fields: readonly F[], index: F): Rows<F> {
    const layout = new Layout(fields);
    return Rows.of(
      Pipeline.from(this.session, {
        length: this.arrays[array].records,
        layouts: [layout],
        dense: true,
        room: bufferRows(this.session),
        index,
        pump: (emit) => this.scan(array, emitting(emit, layout)),
      }),
    );
  }

  private async scan(array: number, drain: Drain): Promise<void> {
    const { session, cipher } = this;
    const stored = this.arrays[array];
    const { blocks, block, records, plainBytes, sealedBytes } = stored;
    const step = Math.min(blocks, Math.floor(bufferRows(session) / block));
    using lease = session.privateMemory.lease(step * block, stored.recordBytes / 4);
    const plain = new Uint8Array(lease.words.buffer, lease.words.byteOffset, lease.words.byteLength);
    for (let start = 0; start < blocks; start += step) {
      const count = Math.min(step, blocks - start);
      const [sealed] = await session.store.read([{ array, start, count }]);
      for (let k = 0; cipher && k < count; k++) {
        const opened = cipher.open(stored, start + k, sealed.subarray(k * sealedBytes, (k + 1) * sealedBytes));
        if (!opened) {
          const fault = `block ${start + k} of the stored ${stored.name} was altered or moved, or is another graph's`;
          throw new UserError(`The server cannot be trusted: ${fault}.`);
        }
        plain.set(opened, k * plainBytes);
      }
      await drain(lease.words, Math.min(count * block, records - start * block));
    }
  }
}

export function missingFrom(place: string): UserError {
  return new UserError(`The stored graph is missing from ${place}, or a part of it is: it was deleted, moved or lost.`);
}

/** Bob, as a run on a stored graph meets him: the stored arrays, which it can only read, and a store for its own. */
export class StoreWithGraph implements BlockStore {
  private readonly arrays: readonly StoredArray[];
  private buffer = new Uint8Array(0);

  constructor(
    shape: Shape,
    private readonly graph: ObjectFolder,
    private readonly place: string,
    private readonly own: BlockStore,
  ) {
    this.arrays = inOrder(shape);
  }

  async allocate(array: number, blocks: number, blockBytes: number): Promise<void> {
    if (!this.arrays[array]) await this.own.allocate(array, blocks, blockBytes);
  }

  async read(extents: readonly Extent[]): Promise<Uint8Array[]> {
    const [{ array, start, count }] = extents;
    const stored = this.arrays[array];
    if (!stored) return this.own.read(extents);
    const { sealedBytes, blocksPerObject } = stored;
    if (this.buffer.length < count * sealedBytes) this.buffer = new Uint8Array(count * sealedBytes);
    for (let done = 0; done < count;) {
      const within = (start + done) % blocksPerObject;
      const end = Math.min(count, done + blocksPerObject - within);
      const target = this.buffer.subarray(done * sealedBytes, end * sealedBytes);
      if (!(await this.graph.get(stored.objectWith(start + done), within * sealedBytes, target)))
        throw missingFrom(this.place);
      done = end;
    }
    return [this.buffer.subarray(0, count * sealedBytes)];
  }

  write(extents: readonly Extent[], data: readonly Uint8Array[]): Promise<void> {
    return this.own.write(extents, data);
  }

  free(array: number): Promise<void> {
    return this.own.free(array);
  }

  close(): Promise<void> {
    return this.own.close();
  }
}
