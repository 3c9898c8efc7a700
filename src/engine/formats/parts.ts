/** Turns a stream of bytes into parts of text that end where lines do. */
import { createHash } from 'node:crypto';
import { UserError } from '../base/errors';
import { decodeMore, decodeText, utf16Of } from './decode';
import type { Notice } from './graph-file';
import { isGzip, unpacked } from './gzip';
import { fileTooLarge, MAX_FILE_BYTES } from './limits';
import { countLineEnds } from './lines';
import type { Part } from './text/source';

type Chunks = AsyncIterable<Uint8Array>;

const LF = 10;
const CR = 13;
/** Enough to tell gzip and UTF-16 by. */
const PEEK_BYTES = 4096;

/** A file that is read from its start as often as it takes, and must be the same each time. */
export class PartedFile {
  readonly notices: Notice[] = [];
  private readonly digests: string[] = [];

  constructor(
    private readonly open: () => Chunks,
    /** A part has at least so many bytes, unless it is the last. */
    private readonly partBytes: number,
    /** The same for the first part. */
    private readonly firstBytes: number,
  ) {}

  async *parts(): AsyncGenerator<Part, void> {
    let [index, linesBefore] = [0, 0];
    let encoding: string | undefined;
    const chunks = asUtf8OrCodePage(this.bytes());
    for await (const { bytes, isLast } of wholeLines(chunks, this.firstBytes, this.partBytes)) {
      const isNew = this.compare(index, bytes, isLast);
      const decoded = below(linesBefore, () => (index === 0 ? decodeText(bytes) : decodeMore(bytes, encoding)));
      for (const notice of isNew ? decoded.notices : [])
        this.notices.push({ ...notice, line: linesBefore + (notice.line ?? 1) });
      yield { text: decoded.text, linesBefore, isLast };
      [index, linesBefore, encoding] = [index + 1, linesBefore + countLineEnds(decoded.text), decoded.encoding];
    }
  }

  async first(): Promise<Part> {
    const parts = this.parts();
    return (await parts.next().finally(() => parts.return())).value as Part;
  }

  /** For a format that cannot be read in parts. */
  async whole(): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.bytes()) {
      if ((size += chunk.length) > MAX_FILE_BYTES) throw fileTooLarge('is in a format that must be read whole');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  private async *bytes(): Chunks {
    const [start, all] = await peek(this.open());
    yield* isGzip(start) ? unpacked(all) : all;
  }

  /** Returns whether this part is seen for the first time. */
  private compare(index: number, bytes: Uint8Array, isLast: boolean): boolean {
    const digest = createHash('sha1').update(bytes).update(String(isLast)).digest('base64');
    if (index === this.digests.length) return this.digests.push(digest) > 0;
    if (digest !== this.digests[index]) throw new UserError('The file changed while it was being read.');
    return false;
  }
}

/** Moves the line of an error down. */
function below<T>(lines: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError && error.place)) throw error;
    throw new UserError(error.message, { ...error.place, line: lines + error.place.line });
  }
}

/** The first bytes, and all the chunks again. */
async function peek(chunks: Chunks): Promise<[Uint8Array, Chunks]> {
  const rest = chunks[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  for (let next; start.length < PEEK_BYTES && !(next = await rest.next()).done;)
    start = Buffer.concat([start, next.value]);
  async function* all(): Chunks {
    try {
      yield start;
      for (let next; !(next = await rest.next()).done;) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return [start, all()];
}

/** In every encoding but UTF-16, a byte that looks like a line end is one. */
async function* asUtf8OrCodePage(chunks: Chunks): Chunks {
  const [start, all] = await peek(chunks);
  const utf16 = utf16Of(start);
  if (!utf16) return yield* all;
  const decoder = new TextDecoder(utf16, { fatal: true });
  const recode = (chunk?: Uint8Array): Uint8Array => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new UserError('The file is not valid UTF-16. It may be damaged or cut short.');
    }
  };
  for await (const chunk of all) yield recode(chunk);
  recode();
}

/** Cuts at the first line end past `size` bytes, and then `laterSize`, so the cuts do not depend on how chunks arrive. */
async function* wholeLines(
  chunks: Chunks,
  size: number,
  laterSize: number,
): AsyncGenerator<{ bytes: Uint8Array; isLast: boolean }> {
  let pending: Uint8Array[] = [];
  let length = 0;
  /** The last byte of what is pending. */
  let previous = 0;
  /** A part waits for the next, and takes in a short end, so that the last part has all of a footer. */
  let waiting: Uint8Array[] = [];
  for await (let chunk of chunks) {
    for (let cut; (cut = lineStart(chunk, size - length, previous)) >= 0;) {
      if (waiting.length > 0) yield { bytes: Buffer.concat(waiting), isLast: false };
      waiting = [...pending, chunk.subarray(0, cut)];
      [pending, length, previous, chunk, size] = [[], 0, 0, chunk.subarray(cut), laterSize];
    }
    pending.push(chunk);
    previous = chunk.at(-1) ?? previous;
    if ((length += chunk.length) > MAX_FILE_BYTES) throw fileTooLarge('has a line that must be read whole');
  }
  if (waiting.length > 0 && 2 * length > laterSize) yield { bytes: Buffer.concat(waiting.splice(0)), isLast: false };
  yield { bytes: Buffer.concat([...waiting, ...pending]), isLast: true };
}

/** The first offset in the chunk, from `from` on, at which a line starts; or -1. */
function lineStart(chunk: Uint8Array, from: number, previous: number): number {
  for (let at = Math.max(0, from); at < chunk.length; at++) {
    const before = at === 0 ? previous : chunk[at - 1];
    if (before === LF || (before === CR && chunk[at] !== LF)) return at;
  }
  return -1;
}
