import assert from 'node:assert/strict';
import { chmod, readFile, readlink, stat, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../../src/subprocess/replace-file';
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

  it('writes through a link, also one to a file that is yet to be made', async () => {
    const [link, path] = [join(folder.path, 'latest.csv'), join(folder.path, 'trace.csv')];
    await symlink(path, link);
    for (const text of ['first', 'second']) {
      await replaceFile(link, (draft) => writeFile(draft, text));
      assert.equal(await readlink(link), path);
      assert.equal(await readFile(path, 'utf8'), text);
    }
  });

  it('keeps its permissions', async () => {
    const path = join(folder.path, 'trace.csv');
    await writeFile(path, 'old');
    await chmod(path, 0o640);
    await replaceFile(path, (draft) => writeFile(draft, 'new'));
    assert.equal((await stat(path)).mode & 0o777, 0o640);
  });

  it('refuses a read-only one', async () => {
    const path = join(folder.path, 'trace.csv');
    await writeFile(path, 'old', { mode: 0o444 });
    await assert.rejects(
      replaceFile(path, (draft) => writeFile(draft, 'new')),
      /read-only/,
    );
    assert.equal(await readFile(path, 'utf8'), 'old');
  });
});
