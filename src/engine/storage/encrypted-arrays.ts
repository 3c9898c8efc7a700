import { UserError } from '../base/errors';
import type { Recorder } from '../trace/recorder';
import { freedTooSoon, type Arrays, type ArrayShape } from './arrays';
import { BlockCipher, view, type Stripe } from './block-cipher';
import type { BlockStore, Extent } from './block-store';

/** Sees each block on both sides of the encryption. The buffers are valid during the call only. */
export type BlockListener = (array: number, sealed: Uint8Array, plain: Uint8Array) => void;

interface HeldArray extends ArrayShape {
  readonly cipher: BlockCipher;
  readonly versions?: Uint32Array;
}

/** Alice's side of the server: plain words in and out, and only authenticated ciphertext beyond. */
export class EncryptedArrays implements Arrays {
  private readonly cipher = BlockCipher.forRun();
  private readonly arrays = new Map<number, HeldArray>();
  private allocated = 0;
  private version = 0;

  constructor(
    private readonly store: BlockStore,
    private readonly recorder: Recorder,
    private readonly options: { dryRun?: boolean; onBlock?: BlockListener } = {},
  ) {}

  get nextArray(): number {
    return this.allocated;
  }

  heldSince(first: number): number[] {
    return [...this.arrays.keys()].filter((array) => array >= first);
  }

  async allocate(shape: ArrayShape): Promise<number> {
    const array = this.allocated++;
    const { cipher = this.cipher, rewritable, blocks } = shape;
    const held = { ...shape, cipher, versions: rewritable ? new Uint32Array(blocks) : undefined };
    this.arrays.set(array, held);
    this.recorder.name(array, shape.name);
    await this.store.allocate(array, blocks, sealedBytes(held));
    return array;
  }

  async free(array: number): Promise<void> {
    if (this.arrays.delete(array)) await this.store.free(array);
  }

  async read(extents: readonly Extent[], words: Int32Array, stripeBlocks = 1): Promise<void> {
    const held = this.check(extents, words);
    const replies = await this.store.read(extents);
    if (this.options.dryRun) return;
    extents.forEach(({ start, count }, i) => {
      const [got, expected] = [replies[i]?.length ?? 0, count * sealedBytes(held[i])];
      if (got !== expected) throw this.tampered(held[i], start, 1, `came back as ${got} bytes of ${expected}`);
    });
    this.eachStripe(extents, held, words, replies, stripeBlocks, (stripe, i) => {
      const { start, count } = stripe;
      const shape = held[i];
      const version = shape.cipher.open(stripe);
      if (version === undefined) throw this.tampered(shape, start, count, 'was altered or moved');
      if (shape.versions && version !== shape.versions[start])
        throw this.tampered(shape, start, count, 'is an older version');
    });
  }

  async write(extents: readonly Extent[], words: Int32Array, stripeBlocks = 1): Promise<void> {
    const held = this.check(extents, words);
    if (this.options.dryRun) return this.store.write(extents, []);
    const data = extents.map(({ count }, i) => Buffer.allocUnsafe(count * sealedBytes(held[i])));
    this.eachStripe(extents, held, words, data, stripeBlocks, (stripe, i) => {
      const version = this.version + 1 + i;
      this.cipher.seal(stripe, version);
      held[i].versions?.fill(version, stripe.start, stripe.start + stripe.count);
    });
    this.version += extents.length;
    await this.store.write(extents, data);
  }

  /** Pairs each stripe's words with its bytes for `convert`, and then shows its blocks to the listener. */
  private eachStripe(
    extents: readonly Extent[],
    shapes: readonly HeldArray[],
    words: Int32Array,
    data: readonly Uint8Array[],
    stripeBlocks: number,
    convert: (stripe: Stripe, extent: number) => void,
  ): void {
    const { onBlock } = this.options;
    let at = 0;
    extents.forEach(({ array, start, count: blocks }, i) => {
      const [plainSize, sealedSize] = [4 * shapes[i].blockWords, sealedBytes(shapes[i])];
      for (let done = 0; done < blocks; done += stripeBlocks) {
        const count = Math.min(stripeBlocks, blocks - done);
        const plain = view(words, at, count * plainSize);
        const sealed = view(data[i], done * sealedSize, count * sealedSize);
        convert({ array, start: start + done, count, plain, sealed }, i);
        for (let k = 0; onBlock && k < count; k++)
          onBlock(array, view(sealed, k * sealedSize, sealedSize), view(plain, k * plainSize, plainSize));
        at += plain.length;
      }
    });
  }

  private check(extents: readonly Extent[], words: Int32Array): HeldArray[] {
    let needed = 0;
    const held = extents.map(({ array, start, count }) => {
      const shape = this.arrays.get(array) ?? freedTooSoon();
      if (!Number.isInteger(start) || start < 0 || start + count > shape.blocks) {
        throw new RangeError(`"${shape.name}" has ${shape.blocks} blocks, and block ${start} is not one of them.`);
      }
      needed += count * shape.blockWords;
      return shape;
    });
    if (needed > words.length && !this.options.dryRun)
      throw new RangeError('The request is larger than the memory leased for it.');
    return held;
  }

  private tampered({ name, cipher }: HeldArray, start: number, count: number, fault: string): UserError {
    const blocks = count === 1 ? `block ${start}` : `one of blocks ${start} to ${start + count - 1}`;
    const what = cipher === this.cipher ? `"${name}" ${fault}` : `the ${name} ${fault}, or is another graph's`;
    return new UserError(`The server cannot be trusted: ${blocks} of ${what}.`);
  }
}

function sealedBytes({ blockWords, cipher }: HeldArray): number {
  return 4 * blockWords + cipher.sealBytes;
}
