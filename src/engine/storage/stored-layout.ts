/** What the server holds of a stored graph, as docs/stored-graphs.md describes it. Any change is a new version. */
import { createSecretKey, hkdfSync } from 'node:crypto';
import { join } from 'node:path';
import { UserError } from '../base/errors';
import { BlockCipher, TAG_BYTES } from './block-cipher';
import { keyedHash } from './keyed-hash';
import { GRAPH_PREFIX } from './store-listing';
import { parseStoreSpec } from './store-spec';

export interface Address {
  readonly store: string;
  readonly id: string;
}

/** All that the sizes of the objects depend on. */
export interface Shape {
  readonly vertices: number;
  readonly edges: number;
  readonly block: number;
  /** What each vertex's name and label are padded to. */
  readonly nameBytes: number;
  /** These came with version 2. */
  readonly directed?: boolean;
  readonly vertexAttributes?: number;
  readonly edgeAttributes?: number;
}

/** What the padding hides. */
export interface Contents {
  readonly vertices: number;
  readonly edges: number;
  readonly labelled: boolean;
}

export const LAYOUT_VERSION = 2;
/** The least that will do, so that older releases can open what they understand. */
export const versionOf = (shape: Shape): number =>
  shape.directed || shape.vertexAttributes || shape.edgeAttributes ? 2 : 1;
/** Of the vertices, and of the edges. */
export const MAX_ATTRIBUTES = 32;
/** A little-endian double, which is NaN where there is no value. */
export const VALUE_BYTES = 8;
export const KEY_BYTES = 32;
/** Vertices, arcs and pieces of names are counted in 32-bit integers. */
export const MAX_BOUND = 500_000_000;
export const MAX_NAME_BYTES = 16_384;
/** The two ends, as 32-bit integers, and the weight as a double. All are little-endian. */
export const EDGE_BYTES = 16;
/** Every byte of padding. No UTF-8 has it, and as an end of an edge it reads as -1. */
export const PADDING = 0xff;

const MAX_PIECE_BYTES = 32;
const ID_BYTES = 16;
const MAX_OBJECT_BYTES = 4 * 2 ** 20;

/** Records of one size, in blocks that are sealed one by one, in objects of a fixed number of blocks. */
export class StoredArray {
  readonly blocks: number;
  readonly plainBytes: number;
  readonly sealedBytes: number;
  readonly blocksPerObject: number;

  constructor(
    readonly name: string,
    readonly records: number,
    readonly recordBytes: number,
    readonly block: number,
  ) {
    this.blocks = Math.ceil(records / block);
    this.plainBytes = block * recordBytes;
    this.sealedBytes = this.plainBytes + TAG_BYTES;
    this.blocksPerObject = Math.max(1, Math.floor(MAX_OBJECT_BYTES / this.sealedBytes));
  }

  get objects(): number {
    return Math.ceil(this.blocks / this.blocksPerObject);
  }

  objectWith(block: number): string {
    return `${this.name}.${Math.floor(block / this.blocksPerObject)}`;
  }
}

export const isObjectName = (name: string): boolean => /^(edges|names|(vertex|edge)-attribute-\d+)\.\d+$/.test(name);

/** A long name is cut into so many records, which keeps every record small. */
export const piecesOf = ({ nameBytes }: Pick<Shape, 'nameBytes'>): number => Math.ceil(nameBytes / MAX_PIECE_BYTES);

export function arraysOf(shape: Shape): Record<'edges' | 'names', StoredArray> {
  const pieces = piecesOf(shape);
  const pieceBytes = 4 * Math.ceil(shape.nameBytes / pieces / 4);
  return {
    edges: new StoredArray('edges', shape.edges, EDGE_BYTES, shape.block),
    names: new StoredArray('names', shape.vertices * pieces, pieceBytes, shape.block),
  };
}

/** Those of the vertices first. */
export function attributeArraysOf({
  vertices,
  edges,
  block,
  vertexAttributes = 0,
  edgeAttributes = 0,
}: Shape): StoredArray[] {
  const each = (of: string, length: number, records: number): StoredArray[] =>
    Array.from({ length }, (_, i) => new StoredArray(`${of}-attribute-${i}`, records, VALUE_BYTES, block));
  return [...each('vertex', vertexAttributes, vertices), ...each('edge', edgeAttributes, edges)];
}

/** In the order of their numbers, which are also those that they have in a trace. */
export const inOrder = (shape: Shape): StoredArray[] => [
  arraysOf(shape).edges,
  arraysOf(shape).names,
  ...attributeArraysOf(shape),
];

/** The bytes that the server holds. */
export function storedBytes(shape: Shape): number {
  return inOrder(shape).reduce((sum, { blocks, sealedBytes }) => sum + blocks * sealedBytes, 0);
}

export const objectCount = (shape: Shape): number => inOrder(shape).reduce((sum, { objects }) => sum + objects, 0);

/** A graph's cipher, and the id that names its folder. */
export interface GraphKey {
  readonly id: string;
  readonly cipher: BlockCipher;
  /** The value that is stored for a text. */
  category(text: string): number;
}

/** Both follow from the secret and the sizes, so a file that lacks the secret cannot even name the folder. */
export function keyFrom(secret: Uint8Array, shape: Shape, real: Contents): GraphKey {
  const { vertices, edges, block, nameBytes } = shape;
  const facts = [versionOf(shape), vertices, edges, block, nameBytes, real.vertices, real.edges, real.labelled];
  if (versionOf(shape) > 1) facts.push(shape.directed ?? false, shape.vertexAttributes ?? 0, shape.edgeAttributes ?? 0);
  const derived = Buffer.from(hkdfSync('sha256', secret, '', `ograph ${facts.join(' ')}`, KEY_BYTES + ID_BYTES));
  const cipher = BlockCipher.forStoredGraph(createSecretKey(derived.subarray(0, KEY_BYTES)));
  const category = keyedHash(new Uint8Array(hkdfSync('sha256', secret, '', 'ograph categories', KEY_BYTES)));
  return { id: derived.toString('hex', KEY_BYTES), cipher, category };
}

/** It can never be taken for the folder of a run, `oblivious-ID`. */
export const folderOf = ({ id }: Pick<Address, 'id'>): string => GRAPH_PREFIX + id;

/** The path or the URL of all that the server holds of the graph. */
export function placeOf(graph: Address): string {
  const place = parseStoreSpec(graph.store);
  if (place.kind === 'file') return join(place.folder, folderOf(graph));
  if (place.kind === 's3') return `s3://${place.bucket}/${place.prefix}${folderOf(graph)}/`;
  throw new UserError('A stored graph needs a store that lasts: file:DIR or s3://BUCKET/PREFIX.');
}
