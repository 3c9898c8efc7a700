import assert from 'node:assert/strict';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../../src/extension/replace-file';
import { useFolder } from '../engine/storage/places';

describe('replacing a file', () => {
  const folder = useFolder();

  it('makes its folder, overwrites it, and leaves no draft', async () => {
    const path = join(folder.path, 'new', 'trace.csv');
    for (const text of ['first', 'second']) {
      await replaceFile(path, (draft) => writeFile(draft, text));
      assert.equal(await readFile(path, 'utf8'), text);
    }
    assert.deepEqual(await folder.names(), ['new/trace.csv']);
  });

  it('keeps the old one when writing fails halfway', async () => {
    const path = join(folder.path, 'trace.csv');
    await writeFile(path, 'old');
    const halfway = async (draft: string) => {
      await writeFile(draft, 'ne');
      throw new Error('no room');
    };
    await assert.rejects(replaceFile(path, halfway), /no room/);
    assert.equal(await readFile(path, 'utf8'), 'old');
    assert.deepEqual(await folder.names(), ['trace.csv']);
  });
});
