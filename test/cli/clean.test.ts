// What is peculiar to folders and to the command. test/engine/storage/cleaning.ts has the rest, for every store.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { clean } from '../../src/api';
import { nameOfDeadRun } from '../engine/storage/cleaning';
import { useFolder } from '../engine/storage/places';
import { refused } from '../engine/storage/runs';
import { useCommandLine } from '../support/cli';

describe('cleaning a folder', () => {
  const place = useFolder();
  const { fails } = useCommandLine();
  afterEach(() => mock.restoreAll());

  it('needs a store that is there and can keep something', async () => {
    await fails(['clean'], /Usage: oblivious clean --store SPEC/);
    await refused(clean('memory'), /Nothing is ever left in memory/);
    await refused(clean(`${place.spec}/typo`), /could not be listed: a file or folder is missing/);
    await refused(clean(place.spec, { remove: 'no' as never }), /The option remove must be true or false/);
    assert.deepEqual(await place.names(), []);
  });

  it('follows no link, and removes a run that had written nothing', async () => {
    const [linked, empty] = [nameOfDeadRun(), nameOfDeadRun()];
    await place.plant('photos/0');
    fs.symlinkSync(join(place.path, 'photos'), join(place.path, linked));
    fs.mkdirSync(join(place.path, empty));
    await clean(place.spec, { remove: true });
    assert.deepEqual(await place.names(), [linked, 'photos/0']);
  });

  it('goes on after a run that it cannot remove, and says why', async () => {
    for (const name of [nameOfDeadRun(), nameOfDeadRun()]) await place.plant(`${name}/0`);
    mock.method(fs, 'rmSync').mock.mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: 'EACCES' });
    });
    const [first, second] = await clean(place.spec, { remove: true });
    assert.match(String(first.error), /could not remove oblivious-\w+: permission is denied/);
    assert.deepEqual([first.removed, second.removed, await place.names()], [false, true, [`${first.name}/0`]]);
  });
});
