import assert from 'node:assert/strict';
import { BlockCipher } from '../../../src/engine/storage/block-cipher';
import type { BlockStore } from '../../../src/engine/storage/block-store';
import { MemoryStore } from '../../../src/engine/storage/memory-store';
import { EncryptedArrays } from '../../../src/engine/storage/encrypted-arrays';
import { Recorder } from '../../../src/engine/trace/recorder';
import { Op } from '../../../src/engine/trace/trace';
import { ALL, overriding, refused, runOn } from './runs';
import { resultOf } from '../../support/results';

const SEAL_BYTES = BlockCipher.forRun().sealBytes;

const SHAPE = { name: 'secrets', blocks: 4, blockWords: 4, rewritable: true };
const SIZE = 4 * SHAPE.blockWords + SEAL_BYTES;

/** Two encrypted arrays whose blocks all hold the same words, and the server's own view of them. */
async function filledArrays(stripe = 1) {
  const store = new MemoryStore();
  const methods = overriding(store, {});
  const arrays = new EncryptedArrays(methods, new Recorder());
  // The memory store lends out the very bytes that it keeps.
  const held: Uint8Array[] = [];
  const write = async (array = 0) => {
    await arrays.write([{ ...ALL, array }], new Int32Array(16).fill(7), stripe);
    [held[array]] = await store.read([{ ...ALL, array }]);
  };
  for (let i = 0; i < 2; i++) await write(await arrays.allocate(SHAPE));
  return {
    methods,
    write,
    read: (words = new Int32Array(16)) => arrays.read([ALL], words, stripe),
    block: (index: number, array = 0) => held[array].subarray(index * SIZE, (index + 1) * SIZE),
  };
}

describe('encrypted arrays, on a server that misbehaves', () => {
  it('notices a flip of any one bit of a block', async () => {
    const { read, block } = await filledArrays();
    for (let bit = 0; bit < 8 * SIZE; bit++) {
      block(2)[bit >> 3] ^= 1 << (bit % 8);
      await refused(read(), /block 2 of "secrets" was altered or moved/);
      block(2)[bit >> 3] ^= 1 << (bit % 8);
    }
    await read();
  });

  it('notices two swapped blocks', async () => {
    const { read, block } = await filledArrays();
    const kept = Uint8Array.from(block(1));
    block(1).set(block(3));
    block(3).set(kept);
    await refused(read(), /block 1 of "secrets" was altered or moved/);
  });

  it('notices the same in blocks that were sealed together', async () => {
    const { read, write, block } = await filledArrays(3);
    const altered = /one of blocks 0 to 2 of "secrets" was altered or moved/;
    for (let bit = 0; bit < 3 * 8 * SIZE; bit++) {
      const flip = () => (block(Math.floor(bit / 8 / SIZE))[(bit >> 3) % SIZE] ^= 1 << (bit % 8));
      flip();
      await refused(read(), altered);
      flip();
    }
    const words = new Int32Array(16);
    await read(words);
    assert.deepEqual(words, new Int32Array(16).fill(7));

    const [first, second] = [0, 1].map((index) => Uint8Array.from(block(index)));
    block(0).set(second);
    block(1).set(first);
    await refused(read(), altered);
    await write();
    block(1).set(second);
    await refused(read(), altered);
  });

  it('notices a block from the same place in another array, or in another run', async () => {
    const { read, block } = await filledArrays();
    for (const stranger of [block(0, 1), (await filledArrays()).block(0)]) {
      block(0).set(stranger);
      await refused(read(), /block 0 of "secrets" was altered or moved/);
    }
  });

  it('notices an older version of a block, even if it is relabelled as the latest', async () => {
    const { read, write, block } = await filledArrays();
    const older = Uint8Array.from(block(3));
    await write();
    const label = Uint8Array.from(block(3).subarray(-4));
    block(3).set(older);
    await refused(read(), /block 3 of "secrets" is an older version/);
    block(3).set(label, SIZE - 4);
    await refused(read(), /block 3 of "secrets" was altered or moved/);
  });

  it('notices a short, a long and a missing reply', async () => {
    const { read, methods } = await filledArrays();
    for (const replies of [[new Uint8Array(4 * SIZE - 1)], [new Uint8Array(5 * SIZE)], []]) {
      methods.read = async () => replies;
      await refused(read(), new RegExp(`came back as ${replies[0]?.length ?? 0} bytes of ${4 * SIZE}`));
    }
  });

  it('gives equal words a different ciphertext in each place and at each write', async () => {
    const { write, block } = await filledArrays();
    const ciphertexts = (array: number) =>
      [0, 1, 2, 3].map((index) => Buffer.from(block(index, array).subarray(0, -SEAL_BYTES)).toString('hex'));
    const before = [...ciphertexts(0), ...ciphertexts(1)];
    await write();
    assert.equal(new Set([...before, ...ciphertexts(0)]).size, 12);
  });

  it('never lets a run end in a wrong answer, whichever write the server drops', async () => {
    const honest = await runOn(undefined, 'kruskal');
    const { ops, opens } = honest.trace.events;
    const writes = ops.filter((op, i) => op === Op.write && opens[i]).length;
    const causes = new Set<string>();
    for (let dropped = 0; dropped < writes; dropped++) {
      const store = new MemoryStore();
      let seen = 0;
      const write: BlockStore['write'] = async (extents, data) => {
        if (seen++ !== dropped) await store.write(extents, data);
      };
      await runOn(overriding(store, { write }), 'kruskal').then(
        // Nobody reads that write again.
        async (done) => assert.deepEqual(await resultOf(done), await resultOf(honest)),
        ({ message }) => causes.add(message.replace(/^The server cannot be trusted: .* of ".*" /, '')),
      );
    }
    assert.deepEqual([...causes].sort(), ['is an older version.', 'was altered or moved.']);
  });
});
