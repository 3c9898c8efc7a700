/** Stores a graph on the server. What is sent, in what order and how fast, follows from the public parameters alone. */
import { randomBytes } from 'node:crypto';
import { lstat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { messageOf, UserError } from '../base/errors';
import { unless } from '../base/files';
import { throttled, type Progress } from '../base/progress';
import { byteSize, count, counted } from '../base/wording';
import { boundsOn, MAX_MEMORY, parametersWithin, type PublicOptions } from '../catalog/parameters';
import { IGNORED_ARCS, type Notice, type ReadOptions } from '../formats/graph-file';
import { scanGraph, type ScannedGraph } from '../formats/scan';
import { quote } from '../formats/text/messages';
import { causeOf, freeSpace } from '../storage/file-store';
import { GraphFolder } from '../storage/graph-folder';
import type { StoreOptions } from '../storage/open-store';
import { Spool } from '../storage/spool';
import { parseStoreSpec } from '../storage/store-spec';
import { arraysOf, KEY_BYTES, keyFrom, MAX_ATTRIBUTES, MAX_BOUND, MAX_NAME_BYTES } from '../storage/stored-layout';
import { placeOf, storedBytes, versionOf, type Shape } from '../storage/stored-layout';
import { changeState, createOgraph, isStoredGraph, removeOgraph, type Description } from './ograph';
import { isStored, nameAt, seal } from './seal';
import { bytesOfName } from './vertex-name';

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
/** Of a column's name, which the `.ograph` has only to show it. */
const MAX_END_LENGTH = 200;

/** What an upload would store, and where. */
export interface Plan extends Pick<Description, 'store' | 'parameters' | 'graph'> {
  readonly scanned: ScannedGraph;
  readonly notices: readonly Notice[];
}

/** Reads the file once, and refuses what cannot be stored. Nothing is written. */
export async function plan(task: Upload, hooks: UploadHooks = {}): Promise<Plan> {
  const { options } = task;
  const { reading = (work) => work(), onProgress = () => {}, signal } = hooks;
  checkOptions(options);
  const store = await checkedStore(task, hooks);
  const offer = throttled(onProgress);
  let step = 'Reading the file';
  async function* open(): AsyncIterable<Uint8Array> {
    let read = 0;
    for await (const chunk of task.open()) {
      signal?.throwIfAborted();
      read += chunk.length;
      offer(() => ({ message: `${step} · ${byteSize(read)}${task.bytes ? ` of ${byteSize(task.bytes)}` : ''}` }));
      yield chunk;
    }
  }
  const scanned = await reading(() => scanGraph(open, { ...task.reading, keepsAttributes: true }));

  const { vertices, edges, block, memory } = parametersWithin(boundsOn(scanned, options, MAX_BOUND), options);
  const names = nameWidth(scanned, options.padNames);
  const attributes = scanned.attributes
    .filter(isStored)
    .map(({ of, name, isText, isListed, fault }) => ({ of, name, isText, isListed, fault }));
  const [vertexAttributes, edgeAttributes] = ['vertex', 'edge'].map(
    (kind) => attributes.filter(({ of }) => of === kind).length,
  );
  const plain = { vertices, edges, block, memory, nameBytes: names.bytes };
  const full = { ...plain, directed: scanned.directed, vertexAttributes, edgeAttributes };
  const parameters = versionOf(full) > 1 ? full : plain;
  checkedSize(parameters, store);
  const { format, weightFrom, columns } = scanned;
  const ends = columns?.ends.map((column) => columns.names[column].slice(0, MAX_END_LENGTH));
  const graph = {
    vertices: scanned.vertices,
    edges: scanned.edges,
    labelled: !!scanned.labels,
    format,
    weightFrom,
    ends,
    ...(attributes.length > 0 && { attributes }),
  };
  step = 'Encrypting';
  const left = scanned.attributes.filter((each, i, all) => !each.isWeight && !isStored(each, i, all));
  const notices = [
    ...[...scanned.notices, ...names.notices],
    ...(scanned.declaresArcs && task.reading.direction === undefined ? [IGNORED_ARCS] : []),
    ...left.slice(0, 1).map(({ name }) => ({
      message: `Left out ${counted(left.length, 'attribute')}, from ${quote(name)} on. At most ${MAX_ATTRIBUTES} of each kind are stored, with short names.`,
    })),
  ];
  return { store, parameters, graph, scanned, notices };
}

export async function upload(task: Upload, hooks: UploadHooks = {}): Promise<Uploaded> {
  const { to } = task;
  const { reading = (work) => work(), onProgress = () => {}, signal } = hooks;
  const { store, parameters, graph, scanned, notices } = await plan(task, hooks);
  const secret = randomBytes(KEY_BYTES);
  const key = keyFrom(secret, parameters, graph);
  const description: Description = { state: 'creating', store, id: key.id, parameters, graph };

  await using spool = await Spool.create([tmpdir(), resolve(dirname(to))], parameters, key);
  const unlessAborted = (): void => signal?.throwIfAborted();
  await seal(scanned, spool.writers(), { parameters, key, reading, beforeEach: unlessAborted });
  // The spool may lie on the store's own disk.
  const [total, offer] = [checkedSize(parameters, store), throttled(onProgress)];

  // The folder does not get the signal, since it has to take back an upload that was stopped.
  using folder = await GraphFolder.open(description, { onWait: hooks.onWait });
  await createOgraph(to, description, secret).catch((error) => Promise.reject(cannotCreate(to, error)));
  try {
    await hooks.onCreated?.();
    await folder.send(spool, (sent) => {
      unlessAborted();
      const done = sent / total;
      offer(() => ({ done, message: `Uploading · ${Math.floor(100 * done)}% of ${byteSize(total)}` }));
    });
    if (!(await changeState(to, key.id, ['creating'], 'complete')))
      throw new UserError(`${to} was deleted or replaced during the upload.`);
  } catch (error) {
    throw await takeBack(error, folder, to, key.id);
  }
  return { description: { ...description, state: 'complete' }, notices };
}

function checkOptions({ block = 1, padNames = 1 }: UploadOptions): void {
  if (8 * block > MAX_MEMORY) {
    const most = count(MAX_MEMORY / 8);
    throw new UserError(
      `A run must hold eight blocks, so B can be at most ${most} for a stored graph, not ${count(block)}.`,
    );
  }
  if (!(Number.isInteger(padNames) && padNames >= 1 && padNames <= MAX_NAME_BYTES))
    throw new UserError(`The bound on names must be from 1 to ${MAX_NAME_BYTES} bytes, not ${padNames}.`);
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
  using probe = await GraphFolder.open({ store, id: randomBytes(16).toString('hex') }, hooks);
  await probe.isEmpty();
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

function nameWidth(scanned: ScannedGraph, padding?: number): { bytes: number; notices: Notice[] } {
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
  const message = `${what}, so all names are padded to ${count(bytes)} and not ${USUAL_NAME_BYTES}. The server learns that size, and you can choose another (--pad-names).`;
  return { bytes, notices: [{ message }] };
}

/** Removes what a failed upload has made, and gives the error to report. */
async function takeBack(error: unknown, folder: GraphFolder, path: string, id: string): Promise<unknown> {
  try {
    await folder.remove();
    await removeOgraph(path, id);
    return error;
  } catch {
    const left = `Some of the graph may be left at ${folder.place}; "oblivious delete ${path}" removes it.`;
    return new UserError(`${messageOf(error)} ${left}`);
  }
}
