/** The `.ograph` file: the place of a stored graph, its public parameters and its only key. */
import { constants, open, rm, type FileHandle } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { UserError } from '../base/errors';
import { syncFolder, unless } from '../base/files';
import type { AttributeName } from '../base/graph';
import { createPrivateFile } from '../base/private-file';
import { parseStoreSpec } from '../storage/store-spec';
import {
  KEY_BYTES,
  keyFrom,
  LAYOUT_VERSION,
  MAX_ATTRIBUTES,
  MAX_BOUND,
  MAX_NAME_BYTES,
  versionOf,
} from '../storage/stored-layout';
import type { Address, Contents, GraphKey, Shape } from '../storage/stored-layout';

/** Equally long, so that one is changed into another in place, which a crash cannot leave half done. */
const STATES = ['creating', 'complete', 'deleting'] as const;
export type State = (typeof STATES)[number];

/** All of the file but its key, and so all that may be shown. */
export interface Description extends Address {
  readonly state: State;
  readonly parameters: Shape & { readonly memory: number };
  /** `ends` are the two columns of a table that were taken for them. An older file has none. */
  readonly graph: Contents & {
    readonly format: string;
    readonly weightFrom: string | null;
    readonly ends?: string[];
    /** In the order of their arrays. */
    readonly attributes?: readonly AttributeName[];
  };
}

export type Ograph = Description & GraphKey;

const KIND = 'oblivious stored graph';
const FILE_VERSION = 2;
/** The state lies within the first sector, which a disk writes whole. */
const STATE = /("state"\s*:\s*")(?:creating|complete|deleting)"/;
const MAX_FILE_BYTES = 64 * 1024;

export const isStoredGraph = (path: string): boolean => /\.ograph$/i.test(path);

export const usualOgraphName = (fileName: string): string =>
  `${fileName.replace(/(?<=.)(\.[^.]*)?(\.gz)?$/i, '')}.ograph`;

/** Rejects with EEXIST if anything has this name. The file is on the disk before any object is sent, or not at all. */
export async function createOgraph(path: string, description: Description, secret: Buffer): Promise<void> {
  const { state, store, id, parameters, graph } = description;
  const version = versionOf(parameters);
  const fields = { kind: KIND, version, state, layout: version, store, id, parameters, graph };
  const created = await createPrivateFile(path);
  try {
    await withFile(Promise.resolve(created), async (file) => {
      await file.writeFile(`${JSON.stringify({ ...fields, key: secret.toString('hex') }, null, 2)}\n`);
      await file.sync();
    });
    await syncFolder(dirname(path));
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  }
}

/** Leaves the file alone if it has become that of another graph. */
export async function removeOgraph(path: string, id: string): Promise<void> {
  if ((await unless(['ENOENT'], readOgraph(path)))?.id === id) await rm(path, { force: true });
}

/** Undefined for an empty file, which is what an upload leaves that ends before it has sent anything. */
export async function readOgraph(path: string): Promise<Ograph | undefined> {
  const bytes = await withFile(open(path, constants.O_RDONLY | constants.O_NONBLOCK), bytesOf);
  return bytes.length === 0 ? undefined : parse(bytes.toString(), dirname(path));
}

/** Refuses a graph that is not all there. */
export async function readCompleteOgraph(path: string): Promise<Ograph> {
  const graph = await readOgraph(path);
  if (graph?.state === 'complete') return graph;
  throw new UserError(`${whyPartial(graph?.state)} "oblivious delete" removes what there is of it.`);
}

export function whyPartial(state: State = 'creating'): string {
  return state === 'creating'
    ? 'The upload of this graph has not finished: it is still under way, or it was cut short.'
    : 'This graph is being deleted, or its deletion was cut short.';
}

/** Resolves to false, and changes nothing, unless the file still has the graph with this id in one of the states `from`. */
export async function changeState(path: string, id: string, from: readonly State[], to: State): Promise<boolean> {
  const changing = withFile(open(path, 'r+'), async (file) => {
    const bytes = await bytesOf(file);
    const found = STATE.exec(bytes.toString('latin1'));
    const graph = found && parse(bytes.toString(), dirname(path));
    if (!found || graph?.id !== id || !from.includes(graph.state)) return false;
    await file.write(to, found.index + found[1].length);
    await file.sync();
    return true;
  });
  return (await unless(['ENOENT'], changing)) ?? false;
}

async function withFile<T>(opening: Promise<FileHandle>, use: (file: FileHandle) => Promise<T>): Promise<T> {
  const file = await opening;
  return use(file).finally(() => file.close());
}

async function bytesOf(file: FileHandle): Promise<Buffer> {
  const found = await file.stat();
  if (!found.isFile() || found.size > MAX_FILE_BYTES) throw notOurs();
  return file.readFile();
}

const notOurs = (): UserError => new UserError('This is not the file of a stored graph. "oblivious upload" makes one.');
const damaged = (how: string): UserError => new UserError(`The file of this stored graph is damaged: ${how}.`);

/** The file may be anyone's, and no message quotes it, since any part of it could be the key. */
function parse(text: string, folder: string): Ograph {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    throw text.includes(KIND) ? damaged('it is not valid JSON') : notOurs();
  }
  const at = (path: string): unknown => path.split('.').reduce((value, key) => Object(value)[key], json);
  const field = <T>(path: string, holds: (value: T) => boolean): T => {
    if (holds(at(path) as T)) return at(path) as T;
    throw damaged(`"${path}" is missing or wrong`);
  };
  const whole = (path: string, least: number, most: number): number =>
    field<number>(path, (value) => Number.isInteger(value) && value >= least && value <= most);
  const isText = (value: unknown): boolean => typeof value === 'string';

  if (at('kind') !== KIND) throw notOurs();
  if (whole('version', 1, Infinity) > FILE_VERSION || whole('layout', 1, Infinity) > LAYOUT_VERSION)
    throw new UserError('A later release stored this graph, in a format that this one does not know. Please update.');
  const parameters = {
    vertices: whole('parameters.vertices', 1, MAX_BOUND),
    edges: whole('parameters.edges', 0, MAX_BOUND),
    block: whole('parameters.block', 1, MAX_BOUND),
    memory: whole('parameters.memory', 1, MAX_BOUND),
    nameBytes: whole('parameters.nameBytes', 1, MAX_NAME_BYTES),
    ...(at('layout') !== 1 && {
      directed: field<boolean>('parameters.directed', (value) => typeof value === 'boolean'),
      vertexAttributes: whole('parameters.vertexAttributes', 0, MAX_ATTRIBUTES),
      edgeAttributes: whole('parameters.edgeAttributes', 0, MAX_ATTRIBUTES),
    }),
  };
  const { vertexAttributes = 0, edgeAttributes = 0 } = parameters;
  const attributes = Array.from({ length: vertexAttributes + edgeAttributes }, (_, i) => ({
    of: field<AttributeName['of']>(
      `graph.attributes.${i}.of`,
      (of) => of === (i < vertexAttributes ? 'vertex' : 'edge'),
    ),
    name: field<string>(`graph.attributes.${i}.name`, isText),
    isText: at(`graph.attributes.${i}.isText`) === true,
    ...(at(`graph.attributes.${i}.isListed`) === true && { isListed: true }),
    ...(at(`graph.attributes.${i}.fault`) !== undefined && {
      fault: field<string>(`graph.attributes.${i}.fault`, isText),
    }),
  }));
  const graph = {
    vertices: whole('graph.vertices', 1, parameters.vertices),
    edges: whole('graph.edges', 0, parameters.edges),
    labelled: field<boolean>('graph.labelled', (value) => typeof value === 'boolean'),
    format: field<string>('graph.format', isText),
    weightFrom: field<string | null>('graph.weightFrom', (value) => value === null || isText(value)),
    ends: field<string[] | undefined>('graph.ends', (value) => !value || (Array.isArray(value) && value.every(isText))),
    ...(attributes.length > 0 && { attributes }),
  };
  const key = field<string>('key', (value) => isText(value) && new RegExp(`^[\\da-f]{${2 * KEY_BYTES}}$`).test(value));
  const { id, cipher, category } = keyFrom(Buffer.from(key, 'hex'), parameters, graph);
  if (at('id') !== id) throw damaged('its key, its id and its sizes do not belong together');
  const state = field<State>('state', (value) => STATES.includes(value));
  const spec = field<string>('store', (value) => isText(value) && /^(file:|s3:\/\/)/.test(value));
  const relative = /^file:(?!~[/\\]|~$|\/\/)(.+)/s.exec(spec)?.[1];
  const store = relative ? `file:${resolve(folder, relative)}` : spec;
  parseStoreSpec(store);
  return { state, store, id, parameters, graph, cipher, category };
}
