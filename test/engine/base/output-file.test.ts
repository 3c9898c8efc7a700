import assert from 'node:assert/strict';
import { chmod, readFile, readlink, stat, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeOutput } from '../../../src/engine/base/output-file';
import { useFolder } from '../storage/places';

describe('replacing a file', () => {
  const folder = useFolder();

  it('makes its folder, overwrites it, and leaves no draft', async () => {
    const path = join(folder.path, 'new', 'trace.csv');
    for (const text of ['first', 'second']) {
      await writeOutput(path, (write) => write(text));
      assert.equal(await readFile(path, 'utf8'), text);
    }
    assert.deepEqual(await folder.names(), ['new/trace.csv']);
  });

  it('keeps the old one when writing fails halfway', async () => {
    const path = join(folder.path, 'trace.csv');
    await writeFile(path, 'old');
    const halfway = async (write: (text: string) => void) => {
      write('ne');
      throw new Error('no room');
    };
    await assert.rejects(writeOutput(path, halfway), /no room/);
    assert.equal(await readFile(path, 'utf8'), 'old');
    assert.deepEqual(await folder.names(), ['trace.csv']);
  });

  it('writes through a link, also one to a file that is yet to be made', async () => {
    const [link, path] = [join(folder.path, 'latest.csv'), join(folder.path, 'trace.csv')];
    await symlink(path, link);
    for (const text of ['first', 'second']) {
      await writeOutput(link, (write) => write(text));
      assert.equal(await readlink(link), path);
      assert.equal(await readFile(path, 'utf8'), text);
    }
  });

  it('keeps its permissions', async () => {
    const path = join(folder.path, 'trace.csv');
    await writeFile(path, 'old');
    await chmod(path, 0o640);
    await writeOutput(path, (write) => write('new'));
    assert.equal((await stat(path)).mode & 0o777, 0o640);
  });

  it('refuses a read-only one', async () => {
    const path = join(folder.path, 'trace.csv');
    await writeFile(path, 'old', { mode: 0o444 });
    await assert.rejects(
      writeOutput(path, (write) => write('new')),
      /read-only/,
    );
    assert.equal(await readFile(path, 'utf8'), 'old');
  });
});
