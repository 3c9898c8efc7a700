/** The one cipher: everything that a server holds is sealed and opened here. */
import { createCipheriv, createDecipheriv, generateKeySync, type KeyObject } from 'node:crypto';

export const TAG_BYTES = 16;
const VERSION_BYTES = 4;

/**
 * Consecutive blocks that are sealed as one message, and so can only be read together. Each carries the same seal.
 * Starting a message costs Node more than encrypting 16 kB, so long stripes are much the cheaper.
 */
export interface Stripe {
  readonly array: number;
  readonly start: number;
  readonly count: number;
  readonly plain: Uint8Array;
  readonly sealed: Uint8Array;
}

/**
 * AES-256-GCM. The nonce is (array, first block, version), which never repeats under one key and which binds a stripe
 * to its place: moved elsewhere, it fails to open. A sealed block is its ciphertext, then the authentication tag, then
 * the version in the clear.
 */
export class BlockCipher {
  readonly #key: KeyObject;
  private readonly nonce = Buffer.alloc(12);
  private readonly trailer = Buffer.alloc(TAG_BYTES + VERSION_BYTES);
  private readonly tag = this.trailer.subarray(0, TAG_BYTES);
  /** The part of the trailer that follows each block. */
  private readonly suffix: Buffer;

  private constructor(
    key: KeyObject,
    /** What sealing adds to a block. */
    readonly sealBytes: number,
  ) {
    this.#key = key;
    this.suffix = this.trailer.subarray(0, sealBytes);
  }

  /** Under a fresh key, which lives as long as one run. */
  static forRun(): BlockCipher {
    return new BlockCipher(generateKeySync('aes', { length: 256 }), TAG_BYTES + VERSION_BYTES);
  }

  /** A stored graph's blocks are written once. Their version is always 0, and is left out. */
  static forStoredGraph(key: KeyObject): BlockCipher {
    return new BlockCipher(key, TAG_BYTES);
  }

  /** Fills `sealed`. */
  seal(stripe: Stripe, version: number): void {
    const { count, plain, sealed } = stripe;
    const cipher = createCipheriv('aes-256-gcm', this.#key, this.nonceFor(stripe, version));
    const text = cipher.update(plain);
    cipher.final();
    this.tag.set(cipher.getAuthTag());
    this.trailer.writeUInt32LE(version, TAG_BYTES);
    const size = plain.length / count;
    for (let k = 0; k < count; k++) {
      sealed.set(count === 1 ? text : view(text, k * size, size), k * (size + this.sealBytes));
      sealed.set(this.suffix, k * (size + this.sealBytes) + size);
    }
  }

  /** Fills `plain` and returns the version, or returns undefined if the stripe was not sealed for this place. */
  open(stripe: Stripe): number | undefined {
    const { count, plain, sealed } = stripe;
    const { trailer, sealBytes } = this;
    const size = plain.length / count;
    for (let k = 0, at = 0; k < count; k++) {
      plain.set(view(sealed, at, size), k * size);
      at += size;
      for (let i = 0; i < sealBytes; i++, at++) {
        if (k === 0) trailer[i] = sealed[at];
        else if (trailer[i] !== sealed[at]) return undefined;
      }
    }
    const version = trailer.readUInt32LE(TAG_BYTES);
    const decipher = createDecipheriv('aes-256-gcm', this.#key, this.nonceFor(stripe, version));
    decipher.setAuthTag(this.tag);
    const opened = decipher.update(plain);
    try {
      decipher.final();
    } catch {
      return undefined;
    }
    plain.set(opened);
    return version;
  }

  private nonceFor({ array, start }: Stripe, version: number): Buffer {
    this.nonce.writeUInt32LE(array, 0);
    this.nonce.writeUInt32LE(start, 4);
    this.nonce.writeUInt32LE(version, 8);
    return this.nonce;
  }
}

/** Like `subarray`, which is slow on a Buffer. */
export function view({ buffer, byteOffset }: ArrayBufferView, at: number, length: number): Uint8Array {
  return new Uint8Array(buffer, byteOffset + at, length);
}
