/** The folder or prefix in which a server keeps a stored graph. Every request for the graph's objects is made here. */
import { UserError } from '../base/errors';
import type { BlockStore, Extent } from './block-store';
import type { ObjectFolder } from './object-folder';
import { openObjectFolder, type StoreOptions } from './open-store';
import type { Spool } from './spool';
import { folderOf, inOrder, isObjectName, placeOf, type Address, type Shape, type StoredArray } from './stored-layout';

export class GraphFolder implements Disposable {
  private constructor(
    private readonly folder: ObjectFolder,
    readonly place: string,
  ) {}

  /** Makes no request. */
  static async open(graph: Address, { signal, onWait }: StoreOptions): Promise<GraphFolder> {
    return new GraphFolder(await openObjectFolder(graph.store, folderOf(graph), { signal, onWait }), placeOf(graph));
  }

  /** Rejects if the store is out of reach. */
  async isEmpty(): Promise<boolean> {
    for await (const names of this.folder.pages()) return names.length === 0;
    return true;
  }

  /**
   * Makes the folder and sends the objects. Resolves once they would outlast a power cut.
   * @param beforeEach hears how many bytes have been sent, and may throw to end the upload.
   */
  async send(spool: Spool, beforeEach: (sent: number) => void): Promise<void> {
    let sent = 0;
    await this.folder.create();
    for await (const { name, bytes } of spool.objects()) {
      beforeEach(sent);
      await this.folder.put(name, bytes);
      sent += bytes.length;
    }
    await this.folder.settle();
  }

  /** Removes the graph's objects, and counts those and the others that it leaves. */
  async remove(): Promise<{ objects: number; others: number }> {
    let [objects, others] = [0, 0];
    for await (const names of this.folder.pages()) {
      const ours = names.filter(isObjectName);
      await this.folder.remove(ours);
      objects += ours.length;
      others += names.length - ours.length;
    }
    return { objects, others };
  }

  /** The store of a run on this graph. Closing it closes the folder too. */
  async storeForRun(shape: Shape, openOwn: () => Promise<BlockStore>): Promise<BlockStore> {
    try {
      // An `.ograph` could name any place, so nothing is written there unless the graph is.
      if (await this.isEmpty()) throw missingFrom(this.place);
      return new StoreWithGraph(inOrder(shape), this.folder, this.place, await openOwn());
    } catch (error) {
      this.folder.close();
      throw error;
    }
  }

  [Symbol.dispose](): void {
    this.folder.close();
  }
}

function missingFrom(place: string): UserError {
  return new UserError(`The stored graph is missing from ${place}, or a part of it is: it was deleted, moved or lost.`);
}

/** Bob, as a run on a stored graph meets him: the stored arrays, which it can only read, and a store for its own. */
class StoreWithGraph implements BlockStore {
  private buffer = new Uint8Array(0);

  constructor(
    private readonly arrays: readonly StoredArray[],
    private readonly graph: ObjectFolder,
    private readonly place: string,
    private readonly own: BlockStore,
  ) {}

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
    return this.own.close().finally(() => this.graph.close());
  }
}
