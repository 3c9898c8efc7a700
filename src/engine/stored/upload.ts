/** Streams a graph to the server. What is sent, and in what order, follows from the public parameters alone. */
import { randomBytes } from 'node:crypto';
import { lstat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { messageOf, UserError } from '../base/errors';
import { throttled, type Progress } from '../base/progress';
import { byteSize, count, counted } from '../base/wording';
import { boundsOn, parametersWithin, type PublicOptions } from '../catalog/parameters';
import type { Notice, ReadOptions } from '../formats/graph-file';
import { scanGraph, type ScannedGraph } from '../formats/scan';
import { causeOf, freeSpace } from '../storage/file-store';
import { unless, type ObjectFolder } from '../storage/object-folder';
import { openObjectFolder, type StoreOptions } from '../storage/open-store';
import { parseStoreSpec } from '../storage/store-spec';
import { deleteObjects, firstPage, removeOgraph } from './delete';
import { arraysOf, bytesOfName, EDGE_BYTES, GraphCipher, KEY_BYTES, MAX_BOUND, MAX_NAME_BYTES } from './layout';
import { PADDING, piecesOf, storedBytes, writeName, type Shape, type StoredArray, type VertexName } from './layout';
import { changeState, createOgraph, folderOf, isStoredGraph, placeOf, type Description } from './ograph';

export interface UploadOptions extends Pick<PublicOptions, 'block' | 'memory' | 'padVertices' | 'padEdges'> {
  readonly padNames?: number;
}

export interface Upload {
  /** Gives the file's bytes from its start, each time that it is called. */
  open(): AsyncIterable<Uint8Array>;
  /** The file's length, for progress. */
  readonly bytes?: number;
  readonly reading: ReadOptions;
  readonly store: string;
  /** The path of the `.ograph`. */
  readonly to: string;
  readonly options: UploadOptions;
}

export interface UploadHooks extends Omit<StoreOptions, 'runId'> {
  onProgress?(progress: Progress): void;
  /** The `.ograph` exists, and nothing has been sent yet. */
  onCreated?(): Promise<void>;
  /** Is put around the reading of the file, so that a host can name the file in its errors. */
  readonly reading?: <T>(work: () => Promise<T>) => Promise<T>;
}

export interface Uploaded {
  readonly description: Description;
  readonly notices: readonly Notice[];
}

/** Most names fit, so most graphs give away nothing of theirs. */
const USUAL_NAME_BYTES = 32;

export async function upload(task: Upload, hooks: UploadHooks = {}): Promise<Uploaded> {
  const { to, options } = task;
  const { reading = (work) => work(), onProgress = () => {} } = hooks;
  const store = await checkedStore(task, hooks);
  const offer = throttled(onProgress);
  let scanning = true;
  async function* open(): AsyncIterable<Uint8Array> {
    let read = 0;
    for await (const chunk of task.open()) {
      hooks.signal?.throwIfAborted();
      read += chunk.length;
      const of = task.bytes ? ` of ${byteSize(task.bytes)}` : '';
      if (scanning) offer(() => ({ message: `Reading the file · ${byteSize(read)}${of}` }));
      yield chunk;
    }
  }
  const scanned = await reading(() => scanGraph(open, task.reading));
  scanning = false;

  const { vertices, edges, block, memory } = parametersWithin(boundsOn(scanned, options, MAX_BOUND), options);
  const names = nameWidth(scanned, options.padNames);
  const parameters = { vertices, edges, block, memory, nameBytes: names.bytes };
  const total = checkedSize(parameters, store);
  const { format, weightFrom } = scanned;
  const graph = { vertices: scanned.vertices, edges: scanned.edges, labelled: !!scanned.labels, format, weightFrom };
  const secret = randomBytes(KEY_BYTES);
  const cipher = new GraphCipher(secret, parameters, graph);
  const description: Description = { state: 'creating', store, id: cipher.id, parameters, graph };

  // It does not get the signal, since it has to take back an upload that was stopped.
  const folder = await openObjectFolder(store, folderOf(description), { onWait: hooks.onWait });
  try {
    await createOgraph(to, description, secret).catch((error) => Promise.reject(cannotCreate(to, error)));
    try {
      let sent = 0;
      const send = async (name: string, bytes: Uint8Array): Promise<void> => {
        hooks.signal?.throwIfAborted();
        await folder.put(name, bytes);
        const done = (sent += bytes.length) / total;
        offer(() => ({ done, message: `Uploading · ${Math.floor(100 * done)}% of ${byteSize(total)}` }));
      };
      const arrays = arraysOf(parameters);
      await hooks.onCreated?.();
      await folder.create();
      await sendEdges(scanned, new ArrayWriter(arrays.edges, cipher, send), reading);
      await sendNames(scanned, new ArrayWriter(arrays.names, cipher, send), piecesOf(parameters));
      await folder.settle();
      if (!(await changeState(to, cipher.id, ['creating'], 'complete')))
        throw new UserError(`${to} was deleted or replaced during the upload.`);
    } catch (error) {
      throw await takeBack(error, folder, to, description);
    }
  } finally {
    folder.close();
  }
  return { description: { ...description, state: 'complete' }, notices: [...scanned.notices, ...names.notices] };
}

/** Finds what is wrong with the two places before the file is read, which can take minutes. Gives the store in full. */
async function checkedStore({ store, to }: Upload, hooks: UploadHooks): Promise<string> {
  const place = parseStoreSpec(store);
  placeOf({ store, id: '' });
  if (!isStoredGraph(to)) throw new UserError(`The name of ${to} must end in .ograph.`);
  try {
    if (await unless(['ENOENT'], lstat(to))) throw Object.assign(new Error(), { code: 'EEXIST' });
    await lstat(dirname(to));
  } catch (error) {
    throw cannotCreate(to, error);
  }
  if (place.kind === 'file') return `file:${place.folder}`;
  const probe = await openObjectFolder(store, folderOf({ id: randomBytes(16).toString('hex') }), hooks);
  await firstPage(probe).finally(() => probe.close());
  return store;
}

function cannotCreate(path: string, error: unknown): UserError {
  if ((error as NodeJS.ErrnoException).code !== 'EEXIST')
    return new UserError(`${path} could not be created: ${causeOf(error)}.`);
  return new UserError(
    `${path} exists, and is never overwritten, since it may hold the only key to a graph. ` +
      'Choose another name, or remove that graph with "oblivious delete".',
  );
}

function checkedSize(shape: Shape, store: string): number {
  if (arraysOf(shape).names.records > 4 * MAX_BOUND)
    throw new UserError(`${count(shape.vertices)} names of ${count(shape.nameBytes)} bytes are too many to store.`);
  const [bytes, place] = [storedBytes(shape), parseStoreSpec(store)];
  if (place.kind === 'file' && bytes > freeSpace(place.folder)) {
    const free = byteSize(freeSpace(place.folder));
    throw new UserError(`The stored graph would take ${byteSize(bytes)}, and ${free} are free in ${place.folder}.`);
  }
  return bytes;
}

function nameAt({ nameOf, labels, shownLabels }: ScannedGraph, vertex: number): VertexName {
  const name = nameOf(vertex);
  return { name, label: labels?.[vertex], shown: shownLabels?.[vertex] ?? name };
}

function nameWidth(scanned: ScannedGraph, padding?: number): { bytes: number; notices: Notice[] } {
  if (padding !== undefined && !(Number.isInteger(padding) && padding >= 1 && padding <= MAX_NAME_BYTES))
    throw new UserError(`The bound on names must be from 1 to ${MAX_NAME_BYTES} bytes, not ${padding}.`);
  let [longest, which] = [0, ''];
  for (let vertex = 0; vertex < scanned.vertices; vertex++) {
    const each = nameAt(scanned, vertex);
    if (/\p{Surrogate}/u.test(each.name) || /\p{Surrogate}/u.test(each.label ?? ''))
      throw new UserError(`The vertex ${JSON.stringify(each.name)} has half a character in its name or label.`);
    const bytes = bytesOfName(each);
    if (bytes > longest) [longest, which] = [bytes, each.name];
  }
  const what = `"${which.length > 40 ? `${which.slice(0, 40)}…` : which}" takes ${counted(longest, 'byte')}${scanned.labels ? ' with its label' : ''}`;
  if (longest > (padding ?? MAX_NAME_BYTES))
    throw new UserError(`Cannot pad the names to ${counted(padding ?? MAX_NAME_BYTES, 'byte')}: ${what}.`);
  if (padding !== undefined || longest <= USUAL_NAME_BYTES) return { bytes: padding ?? USUAL_NAME_BYTES, notices: [] };
  const bytes = 2 ** Math.ceil(Math.log2(longest));
  const message = `${what}, so all names are padded to ${count(bytes)} and not ${USUAL_NAME_BYTES}. The server learns that size; --pad-names chooses another.`;
  return { bytes, notices: [{ message }] };
}

async function sendEdges(
  scanned: ScannedGraph,
  writer: ArrayWriter,
  reading: NonNullable<UploadHooks['reading']>,
): Promise<void> {
  const batches = scanned.batches()[Symbol.asyncIterator]();
  const { plain } = writer;
  try {
    for (let next; !(next = await reading(() => batches.next())).done;) {
      const { sources, targets, weights } = next.value;
      for (let i = 0; i < sources.length; i++) {
        plain.writeInt32LE(sources[i], writer.at);
        plain.writeInt32LE(targets[i], writer.at + 4);
        plain.writeDoubleLE(weights[i], writer.at + 8);
        if ((writer.at += EDGE_BYTES) === plain.length) await writer.endBlock();
      }
    }
  } finally {
    await batches.return?.();
  }
  await writer.finish();
}

async function sendNames(scanned: ScannedGraph, writer: ArrayWriter, pieces: number): Promise<void> {
  const bytes = Buffer.alloc(pieces * writer.array.recordBytes);
  for (let vertex = 0; vertex < scanned.vertices; vertex++) {
    writeName(nameAt(scanned, vertex), bytes);
    for (let done = 0; done < bytes.length;) {
      const copied = bytes.copy(writer.plain, writer.at, done);
      done += copied;
      if ((writer.at += copied) === writer.plain.length) await writer.endBlock();
    }
  }
  await writer.finish();
}

/** Holds one block in the clear, and one object's ciphertext. */
class ArrayWriter {
  readonly plain: Buffer;
  /** Where in `plain` the next record goes. */
  at = 0;
  private block = 0;
  private readonly object: Buffer;

  constructor(
    readonly array: StoredArray,
    private readonly cipher: GraphCipher,
    private readonly send: (name: string, bytes: Uint8Array) => Promise<void>,
  ) {
    this.plain = Buffer.alloc(array.plainBytes);
    this.object = Buffer.alloc(Math.min(array.blocks, array.blocksPerObject) * array.sealedBytes);
  }

  async endBlock(): Promise<void> {
    const { array, block, object } = this;
    if (block === array.blocks) throw new UserError('The file has grown during the upload.');
    const start = (block % array.blocksPerObject) * array.sealedBytes;
    const end = start + array.sealedBytes;
    this.cipher.seal(array, block, this.plain.fill(PADDING, this.at), object.subarray(start, end));
    this.at = 0;
    if (++this.block === array.blocks || end === object.length)
      await this.send(array.objectWith(block), object.subarray(0, end));
  }

  async finish(): Promise<void> {
    while (this.block < this.array.blocks) await this.endBlock();
  }
}

/** Removes what a failed upload has made, and gives the error to report. */
async function takeBack(error: unknown, folder: ObjectFolder, path: string, graph: Description): Promise<unknown> {
  try {
    await deleteObjects(folder);
    await removeOgraph(path, graph.id);
    return error;
  } catch {
    const left = `Some of the graph may be left at ${placeOf(graph)}; "oblivious delete ${path}" removes it.`;
    return new UserError(`${messageOf(error)} ${left}`);
  }
}
