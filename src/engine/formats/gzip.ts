import { Readable, pipeline } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { messageOf, UserError } from '../base/errors';
import { fileTooLarge, MAX_FILE_BYTES } from './limits';

const CHUNK_BYTES = 2 ** 18;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Stops as soon as the limit on a file's size is passed, so a small file cannot fill the memory. */
export function unpack(bytes: Uint8Array, limit = MAX_FILE_BYTES): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: limit, chunkSize: CHUNK_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? fileTooLarge('is too large when it is unpacked') : explained(error);
  }
}

export async function* unpacked(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    // Errors on either side reach the reader of the last stream.
    yield* pipeline(Readable.from(chunks, { objectMode: false }), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    throw explained(error);
  }
}

function explained(error: unknown): unknown {
  const { code = '' } = error as NodeJS.ErrnoException;
  if (code === 'Z_BUF_ERROR') return new UserError('The gzip data ends too soon. The file may be cut short.');
  return code.startsWith('Z_') ? new UserError(`The gzip data is damaged: ${messageOf(error)}.`) : error;
}
