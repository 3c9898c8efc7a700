/**
 * Version 1 of what the server holds of a stored graph, as docs/stored-graphs.md describes it. It uses nothing of how a
 * run lays out or seals its own tables, so that those are free to change. Any change here is a new version.
 */
import { createCipheriv, createDecipheriv, createSecretKey, hkdfSync, type KeyObject } from 'node:crypto';

/** All that the sizes of the objects depend on. */
export interface Shape {
  readonly vertices: number;
  readonly edges: number;
  readonly block: number;
  /** What each vertex's name and label are padded to. */
  readonly nameBytes: number;
}

/** What the padding hides. */
export interface Contents {
  readonly vertices: number;
  readonly edges: number;
  readonly labelled: boolean;
}

export const LAYOUT_VERSION = 1;
export const KEY_BYTES = 32;
/** Vertices, arcs and pieces of names are counted in 32-bit integers. */
export const MAX_BOUND = 500_000_000;
export const MAX_NAME_BYTES = 16_384;
/** The two ends, as 32-bit integers, and the weight as a double. All are little-endian. */
export const EDGE_BYTES = 16;
/** Every byte of padding. No UTF-8 has it, and as an end of an edge it reads as -1. */
export const PADDING = 0xff;

const MAX_PIECE_BYTES = 32;
const TAG_BYTES = 16;
const ID_BYTES = 16;
const MAX_OBJECT_BYTES = 4 * 2 ** 20;

/** Records of one size, in blocks that are sealed one by one, in objects of a fixed number of blocks. */
export class StoredArray {
  readonly blocks: number;
  readonly plainBytes: number;
  readonly sealedBytes: number;
  readonly blocksPerObject: number;

  constructor(
    readonly name: 'edges' | 'names',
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

export const isObjectName = (name: string): boolean => /^(edges|names)\.\d+$/.test(name);

/** A long name is cut into so many records, which keeps every record small. */
export const piecesOf = ({ nameBytes }: Pick<Shape, 'nameBytes'>): number => Math.ceil(nameBytes / MAX_PIECE_BYTES);

export function arraysOf(shape: Shape): Record<StoredArray['name'], StoredArray> {
  const pieces = piecesOf(shape);
  const pieceBytes = 4 * Math.ceil(shape.nameBytes / pieces / 4);
  return {
    edges: new StoredArray('edges', shape.edges, EDGE_BYTES, shape.block),
    names: new StoredArray('names', shape.vertices * pieces, pieceBytes, shape.block),
  };
}

/** The bytes that the server holds. */
export function storedBytes(shape: Shape): number {
  return Object.values(arraysOf(shape)).reduce((sum, { blocks, sealedBytes }) => sum + blocks * sealedBytes, 0);
}

export const objectCount = (shape: Shape): number => arraysOf(shape).edges.objects + arraysOf(shape).names.objects;

/**
 * AES-256-GCM, with the block's place as the nonce: each is written once. Its key and the id that names the graph's
 * folder both follow from the secret and the sizes, so a file that lacks the secret cannot even name the folder.
 */
export class GraphCipher {
  readonly id: string;
  readonly #key: KeyObject;

  constructor(secret: Uint8Array, { vertices, edges, block, nameBytes }: Shape, real: Contents) {
    const facts = [LAYOUT_VERSION, vertices, edges, block, nameBytes, real.vertices, real.edges, real.labelled];
    const derived = Buffer.from(hkdfSync('sha256', secret, '', `ograph ${facts.join(' ')}`, KEY_BYTES + ID_BYTES));
    this.#key = createSecretKey(derived.subarray(0, KEY_BYTES));
    this.id = derived.toString('hex', KEY_BYTES);
  }

  seal(array: StoredArray, block: number, plain: Uint8Array, sealed: Uint8Array): void {
    const cipher = createCipheriv('aes-256-gcm', this.#key, nonceOf(array, block));
    sealed.set(cipher.update(plain));
    cipher.final();
    sealed.set(cipher.getAuthTag(), array.plainBytes);
  }

  /** Undefined unless these bytes were sealed for this place. */
  open(array: StoredArray, block: number, sealed: Uint8Array): Uint8Array | undefined {
    const decipher = createDecipheriv('aes-256-gcm', this.#key, nonceOf(array, block), { authTagLength: TAG_BYTES });
    try {
      decipher.setAuthTag(sealed.subarray(array.plainBytes));
      const plain = decipher.update(sealed.subarray(0, array.plainBytes));
      decipher.final();
      return plain;
    } catch {
      return undefined;
    }
  }
}

function nonceOf({ name }: StoredArray, block: number): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeUInt32LE(name === 'edges' ? 0 : 1, 0);
  nonce.writeUInt32LE(block, 4);
  return nonce;
}

export interface VertexName {
  readonly name: string;
  /** As the file has it. */
  readonly label?: string;
  /** What people see: the label, with the name after it if other vertices have that label too. Or else the name. */
  readonly shown: string;
}

/** Each stands between a name and its label. */
const OWN_LABEL = 0xfe;
const SHARED_LABEL = 0xfd;

export function bytesOfName({ name, label }: VertexName): number {
  return Buffer.byteLength(name) + (label === undefined ? 0 : 1 + Buffer.byteLength(label));
}

export function writeName({ name, label, shown }: VertexName, bytes: Buffer): void {
  const end = bytes.fill(PADDING).write(name);
  if (label === undefined) return;
  bytes[end] = shown === label ? OWN_LABEL : SHARED_LABEL;
  bytes.write(label, end + 1);
}

export function readName(bytes: Buffer): VertexName {
  let end = 0;
  while (end < bytes.length && bytes[end] < SHARED_LABEL) end++;
  const name = bytes.toString('utf8', 0, end);
  if (end === bytes.length || bytes[end] === PADDING) return { name, label: undefined, shown: name };
  const padding = bytes.indexOf(PADDING, end);
  const label = bytes.toString('utf8', end + 1, padding < 0 ? bytes.length : padding);
  return { name, label, shown: bytes[end] === OWN_LABEL ? label : `${label} (${name})` };
}
