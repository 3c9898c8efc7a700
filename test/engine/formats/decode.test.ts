import assert from 'node:assert/strict';
import { constants } from 'node:buffer';
import { gzipSync } from 'node:zlib';
import { decodeText } from '../../../src/engine/formats/decode';
import { unpack } from '../../../src/engine/formats/gzip';
import { checkFileSize, MAX_FILE_BYTES } from '../../../src/engine/formats/limits';
import { assertThrowsAt } from './reading';

const bytes = (latin1: string) => Buffer.from(latin1, 'latin1');
const assertRefused = (data: Uint8Array, line: number, cause: RegExp) =>
  assertThrowsAt(() => decodeText(data), line, cause);

describe('decodeText', () => {
  it('reads UTF-8 and UTF-16, with or without a mark', () => {
    const text = 'Zürich 東京 1\r\n😀 Москва 2\n';
    for (const marked of [text, `\ufeff${text}`]) {
      const utf16 = () => Buffer.from(marked, 'utf16le');
      for (const data of [Buffer.from(marked), utf16(), utf16().swap16()]) {
        assert.deepEqual([decodeText(data).text, decodeText(data).notices], [text, []]);
      }
    }
  });

  it('guesses a code page, and says which', () => {
    const western = decodeText(bytes('a b\nZ\xfcrich \x8aibenik\x80'));
    assert.equal(western.text, 'a b\nZürich Šibenik€');
    assert.equal(western.notices[0].line, 2);
    assert.match(western.notices[0].message, /windows-1252/);

    const russian = 'Москва,Казань\nСамара,Новосибирск\nПермь,Воронеж';
    const cyrillic = decodeText(
      Uint8Array.from(russian, (letter) => letter.charCodeAt(0) - (letter > 'z' ? 0x350 : 0)),
    );
    assert.equal(cyrillic.text, russian);
    assert.match(cyrillic.notices[0].message, /windows-1251/);
  });

  it('follows the encoding that XML declares', () => {
    const declaring = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
    const latin2 = declaring('ISO-8859-2');
    assert.deepEqual(decodeText(bytes(`${latin2}\xa3`)), { text: `${latin2}Ł`, notices: [], encoding: 'ISO-8859-2' });
    assert.match(decodeText(Buffer.from(`${latin2}Ł`)).notices[0].message, /valid UTF-8/);
    assertRefused(bytes(`${declaring('runic')}\xa3`), 1, /"runic" is unknown/);
  });

  it('refuses damaged text at its line', () => {
    assertRefused(Buffer.concat([Buffer.from('é ü\nñ ç\n'), bytes('\xff')]), 3, /not valid UTF-8/);
    assertRefused(Buffer.from('\ufeffa b\nb c', 'utf16le').subarray(0, -1), 2, /not valid UTF-16LE/);
  });

  it('unpacks gzip, within the limit', () => {
    const packed = gzipSync(Buffer.from('\ufeffZürich Ulm\n', 'utf16le'));
    assert.equal(decodeText(packed).text, 'Zürich Ulm\n');
    assert.equal(decodeText(Buffer.concat([gzipSync('a b\n'), gzipSync('b c')])).text, 'a b\nb c');
    assertThrowsAt(() => decodeText(packed.subarray(0, -6)), undefined, /cut short/);
    assertThrowsAt(() => decodeText(packed.with(-6, packed.at(-6) ^ 1)), undefined, /damaged/);
    assertThrowsAt(() => unpack(gzipSync(Buffer.alloc(1e6)), 1e6 - 1), undefined, /unpacked.*limit.*upload/);
  });

  it('names what a binary file is', () => {
    assertRefused(gzipSync(`${'a.txt'.padEnd(257, '\0')}ustar`), 1, /tar archive/);
    assertRefused(bytes('PK\x03\x04rest'), 1, /zip archive/);
    assertRefused(bytes('a b\nb c\n\0\0\0\0'), 3, /binary/);
    assertRefused(bytes('\x01\x02\x03\x04\x05\x06'), 1, /binary/);
  });

  it('refuses only files past a limit that a string can hold', () => {
    assert.ok(MAX_FILE_BYTES <= constants.MAX_STRING_LENGTH);
    checkFileSize(MAX_FILE_BYTES);
    assertThrowsAt(() => checkFileSize(MAX_FILE_BYTES + 1), undefined, /501 MB, and the limit is 500 MB.*upload/);
  });
});
