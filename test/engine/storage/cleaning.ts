// What `clean` does on every real store.
import assert from 'node:assert/strict';
import { clean } from '../../../src/api';
import { openStore } from '../../../src/engine/storage/open-store';
import { newRunId, thisHost } from '../../../src/engine/storage/run-id';
import { oblivious } from '../../support/cli';
import { startRunaway } from '../../support/runaways';
import type { Place } from './places';
import { refused, withData } from './runs';

/** No system gives a process so high a number. */
export const nameOfDeadRun = () => `oblivious-${newRunId(thisHost(), 2 ** 30)}`;
export const nameOfRunElsewhere = () =>
  `oblivious-${newRunId({ machine: 'another', boot: 'another', namespaces: '' }, 2 ** 30)}`;

/** @param file the name that the store gives to a run's first data. */
export function itIsCleaned(place: Place, file: string) {
  describe('cleaning', () => {
    const command = (...args: string[]) => oblivious(['clean', '--store', place.spec, ...args]);
    const states = (runs: { name: string; state: string; removed: boolean }[]) =>
      Object.fromEntries(runs.map(({ name, state, removed }) => [name, removed ? 'removed' : state]));

    it('spares a run that is busy or stopped, and removes it once it was killed, if told to', async () => {
      const { pid, enginePid, ended } = await startRunaway('for (;;);', place.spec);
      const names = await place.names();
      try {
        const [busy] = await clean(place.spec, { remove: true });
        assert.deepEqual([busy.state, busy.pid], ['running', enginePid]);
        process.kill(-pid, 'SIGSTOP');
        assert.match(command('--remove').stdout, new RegExp(`under way \\(process ${enginePid}\\).*Nothing was`, 's'));
        await refused(clean(place.spec, { remove: true, names: [busy.name] }), /is under way/);
      } finally {
        process.kill(-pid, 'SIGKILL');
      }
      await ended;
      assert.match(command().stdout, /^oblivious-\w+ +leftover +\d+ files? · .*\n\n1 leftover, .*Add --remove/);
      assert.deepEqual(await place.names(), names);
      const { status, stdout } = command('--remove', '--json');
      const [{ removed, files }] = JSON.parse(stdout).runs;
      assert.deepEqual([status, removed, files, await place.names()], [0, true, names.length, []]);
    });

    it('removes a run of another machine or release only by its name', async () => {
      const [dead, elsewhere, old] = [nameOfDeadRun(), nameOfRunElsewhere(), `oblivious-${'ab'.repeat(12)}`];
      for (const name of [dead, elsewhere, old]) await place.plant(`${name}/${file}`);
      await refused(clean(place.spec, { remove: true, names: [dead, 'oblivious-a'] }), /no run named "oblivious-a"/);
      assert.deepEqual(states(await clean(place.spec, { names: [old] })), { [old]: 'unknown' });
      assert.deepEqual(await clean(place.spec, { remove: true, names: [] }), []);
      assert.deepEqual(states(await clean(place.spec, { remove: true })), {
        [dead]: 'removed',
        [elsewhere]: 'unknown',
        [old]: 'unknown',
      });
      assert.match(command('--remove', `${elsewhere}/`).stdout, /Removed 1 leftover, 8 B\./);
      assert.deepEqual(await place.names(), [`${old}/${file}`]);
    });

    it('leaves stored graphs, other stores and strangers’ files, even within a leftover', async () => {
      const [dead, lookalike] = [nameOfDeadRun(), nameOfDeadRun()];
      const kept = [
        `${dead.replace('oblivious', 'ograph')}/${file}`,
        `deeper/${dead}/${file}`,
        `${dead}.bak/${file}`,
        `oblivious-notes/${file}`,
        `${dead}/notes.txt`,
        `${dead}/7/photos/${file}`,
        `${lookalike}/notes.txt`,
        nameOfDeadRun(),
      ];
      for (const name of [...kept, `${dead}/${file}`]) await place.plant(name);
      const [run, ...others] = await clean(place.spec, { remove: true });
      assert.deepEqual([run.name, run.files, run.bytes, run.strangers, others], [dead, 1, 8, 2, []]);
      assert.deepEqual(await place.names(), kept.sort());
      assert.deepEqual(await clean(place.spec), []);
    });

    it('spares a run of its own process', async () => {
      const store = await withData(openStore(place.spec));
      assert.deepEqual(Object.values(states(await clean(place.spec, { remove: true }))), ['running']);
      await store.close();
    });
  });
}
