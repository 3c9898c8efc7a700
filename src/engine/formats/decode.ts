import { isAscii } from 'node:buffer';
import { analyse } from 'chardet';
import { UserError } from '../base/errors';
import type { Notice } from './graph-file';
import { isGzip, unpack } from './gzip';
import { checkFileSize } from './limits';
import { placeOf } from './lines';
import { quote } from './text/messages';

export interface DecodedText {
  text: string;
  notices: Notice[];
  /** Absent if the text is ASCII, which settles nothing about what may follow it. */
  encoding?: string;
}

const HEAD_BYTES = 4096;
const SAMPLE_BYTES = 16_384;
const ASCII = 127;
/** chardet gives this much to any encoding in which the bytes are merely valid. */
const LEAST_CONFIDENCE = 10;
const WESTERN = 'windows-1252';
const OTHER_SCRIPTS = /^(?:windows-125[1356]|KOI8-R|Shift_JIS|EUC-..|GB18030|Big5)$/;
const CHUNK_BYTES = 2 ** 24;
const TAR_MAGIC_AT = 257;
const UNPACK = 'Unpack it first.';

/** First bytes, as Latin-1, that show a file not to be text. */
const BINARY_KINDS: readonly [start: string, message: string][] = [
  ['\x1f\x8b', `The file is compressed with gzip twice. ${UNPACK}`],
  ['BZh91AY', `The file is compressed with bzip2. ${UNPACK}`],
  ['\xfd7zXZ', `The file is compressed with xz. ${UNPACK}`],
  ['\x28\xb5\x2f\xfd', `The file is compressed with zstd. ${UNPACK}`],
  ['7z\xbc\xaf', `The file is a 7-Zip archive. ${UNPACK}`],
  ['PK\x03\x04', `The file is a zip archive. ${UNPACK} If it is a workbook, save the sheet as CSV.`],
  ['\xd0\xcf\x11\xe0', 'The file is a binary Office document. Save the sheet as CSV.'],
  ['%PDF-', 'The file is a PDF document, not a graph file.'],
  ['\xff\xfe\0\0', 'The file is in UTF-32. Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'The file is in UTF-32. Save it as UTF-8.'],
];

/** The text of a file, unpacked and without its byte-order mark, as an editor would show it. */
export function decodeText(file: Uint8Array): DecodedText {
  checkFileSize(file.length);
  const bytes = isGzip(file) ? unpack(file) : file;
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  const binary = BINARY_KINDS.find(([start]) => head.startsWith(start));
  if (binary) throw new UserError(binary[1], { line: 1 });
  if (head.startsWith('ustar', TAR_MAGIC_AT) && head.includes('\0'))
    throw new UserError(`The file is a tar archive. ${UNPACK}`, { line: 1 });
  const decoded = decodeAnyEncoding(bytes, head);
  // Tabs, line and page breaks, and the Ctrl-Z that ends a DOS file are the control characters that text has.
  const isBinary = /[^\P{Cc}\t-\r\x1a\x7f-\x9f]/u; // eslint-disable-line no-control-regex
  const nul = decoded.text.indexOf('\0');
  const controls = decoded.text.slice(0, HEAD_BYTES).split(isBinary).length - 1;
  if (nul >= 0 || (controls > 4 && controls > head.length / 16)) throw binaryData(decoded.text, Math.max(0, nul));
  return decoded;
}

/** More of a file whose earlier bytes were found to be in `encoding`, or in ASCII. Lines count from its own start. */
export function decodeMore(bytes: Uint8Array, encoding: string | undefined): DecodedText {
  const text = isAscii(bytes) ? asAscii(bytes) : tryDecoding(bytes, encoding ?? 'utf-8');
  if (text?.includes('\0')) throw binaryData(text, text.indexOf('\0'));
  if (text !== undefined) return { text, notices: [], encoding: isAscii(bytes) ? encoding : (encoding ?? 'utf-8') };
  if (encoding === undefined) return decodeCodePage(bytes);
  throw damaged(decode(bytes, encoding, false), encoding);
}

function binaryData(text: string, at: number): UserError {
  return new UserError('The file holds binary data, not text.', { line: placeOf(text, at).line });
}

function asAscii({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString('latin1');
}

function decodeAnyEncoding(bytes: Uint8Array, head: string): DecodedText {
  const marked = head.startsWith('\xef\xbb\xbf') ? 'utf-8' : utf16Of(bytes);
  if (!marked && isAscii(bytes)) return { text: asAscii(bytes), notices: [] };
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  const legacy = declared !== undefined && !/^(?:utf|ucs|unicode|(?:us-)?ascii)/i.test(declared) ? declared : undefined;
  const utf8 = marked ? undefined : tryDecoding(bytes, 'utf-8');
  // Text in a code page is hardly ever valid UTF-8 by chance; more likely an editor saved it and kept the declaration.
  if (utf8 !== undefined) {
    const isOverruled = legacy !== undefined && utf8.length < bytes.length;
    const message = `The file declares the encoding ${quote(legacy ?? '')} but is valid UTF-8, and was read as that.`;
    return { text: utf8, notices: isOverruled ? [{ message, line: 1 }] : [], encoding: 'utf-8' };
  }
  const encoding = marked ?? legacy;
  if (encoding === undefined) return decodeCodePage(bytes);
  const text = tryDecoding(bytes, encoding);
  if (text === undefined) throw damaged(decode(bytes, encoding, false), encoding);
  return { text, notices: [], encoding };
}

/** For text that is not valid UTF-8 and does not say what it is. */
function decodeCodePage(bytes: Uint8Array): DecodedText {
  const asUtf8 = decode(bytes, 'utf-8', false);
  const firstBad = asUtf8.indexOf('\ufffd');
  const around = asUtf8.slice(Math.max(0, firstBad - SAMPLE_BYTES), firstBad + SAMPLE_BYTES);
  const countOf = (pattern: RegExp): number => around.match(pattern)?.length ?? 0;
  if (countOf(/[^\p{ASCII}\ufffd]/gu) > 2 * countOf(/\ufffd/g)) throw damaged(asUtf8, 'utf-8');

  const first = bytes.findIndex((byte) => byte > ASCII);
  const guess = guessCodePage(bytes.subarray(first, first + SAMPLE_BYTES));
  // A wrong guess must not lose bytes, or two names could become one. Windows-1252 gives every byte a character.
  const guessed = tryDecoding(bytes, guess);
  const encoding = guessed === undefined ? WESTERN : guess;
  const message = `The file is not UTF-8, so it was read as ${encoding}. If names look wrong, save it as UTF-8.`;
  return {
    text: guessed ?? decode(bytes, WESTERN, false),
    notices: [{ message, line: placeOf(asUtf8, firstBad).line }],
    encoding,
  };
}

/** Accents come one or two at a time, where other scripts fill whole words. Only for those is a guess any good. */
function guessCodePage(sample: Uint8Array): string {
  const words = String.fromCharCode(...sample).match(/[\x80-\xff][@-\xff]*/g) ?? [];
  const foreign = words.filter((word) => /(?:[\x80-\xff].?){3}/.test(word) && !/[a-z]{3}/.test(word));
  if (2 * foreign.length < words.length) return WESTERN;
  const guesses = analyse(Uint8Array.from(`${words.join(' ')} `, (byte) => byte.charCodeAt(0)));
  return (
    guesses.find(({ name, confidence }) => confidence > LEAST_CONFIDENCE && OTHER_SCRIPTS.test(name))?.name ?? WESTERN
  );
}

/** Without a mark, UTF-16 shows in the zero bytes of its digits, separators and line ends. */
export function utf16Of(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  if (head.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === '\0') zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < Math.max(2, head.length / 16) || 4 * Math.min(even, odd) > Math.max(even, odd)) {
    return undefined;
  }
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function damaged(text: string, encoding: string): UserError {
  const { line } = placeOf(text, Math.max(0, text.indexOf('\ufffd')));
  const causes = 'The file may be damaged, cut short, or partly in another encoding.';
  return new UserError(`This line is not valid ${encoding.toUpperCase()}. ${causes}`, { line });
}

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decode(bytes, encoding, true);
  } catch (error) {
    if (error instanceof RangeError) throw new UserError(`The encoding ${quote(encoding)} is unknown.`, { line: 1 });
    return undefined;
  }
}

function decode(bytes: Uint8Array, encoding: string, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  if (encoding === 'utf-8') return decoder.decode(bytes);
  // Some versions of Node take Windows-1252 for Latin-1, and lose € and Š, except when they stream.
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    text += decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true });
  }
  return text + decoder.decode();
}
