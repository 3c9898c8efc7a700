import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { mock } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunId, newRunId, stateOf, type Host } from '../../../src/engine/storage/run-id';

const HERE: Host = { machine: 'desk', boot: 'today', namespaces: 'first' };
const GONE = 2 ** 30;
const [LONG_AGO, NOW] = [0, Date.now()];

describe('a run’s id', () => {
  afterEach(() => mock.restoreAll());
  const judged = (made: Partial<Host>, pid: number, written: number, here: Partial<Host> = {}) =>
    stateOf(newRunId({ ...HERE, ...here, ...made }, pid), written, { ...HERE, ...here }).state;

  it('shows a leftover by its process, however long ago it wrote', () => {
    for (const here of [{}, { boot: '', namespaces: '' }])
      assert.deepEqual([judged({}, process.pid, LONG_AGO, here), judged({}, GONE, NOW, here)], ['running', 'leftover']);
    assert.equal(judged({ machine: 'desk, on another network' }, GONE, NOW), 'leftover');
  });

  it('shows a leftover after a restart, unless it has written since', () => {
    const states = [LONG_AGO, NOW].map((written) => judged({ boot: 'yesterday' }, process.pid, written));
    assert.deepEqual(states, ['leftover', 'unknown']);
  });

  it('shows nothing on another machine, in another container, or where the boot is hidden', () => {
    for (const [made, here] of [
      [{ machine: 'laptop', boot: 'other' }, {}],
      [{ machine: 'laptop' }, { boot: '' }],
      [{ namespaces: 'second' }, {}],
      [{ boot: '' }, {}],
      [{ boot: 'today' }, { boot: '' }],
    ])
      assert.equal(judged(made, GONE, LONG_AGO, here), 'unknown', JSON.stringify([made, here]));
  });

  it('has nothing in common with another of the same process', () => {
    const ids = Array.from({ length: 20 }, () => newRunId());
    assert.ok(ids.every(isRunId));
    for (let at = 0; at < ids[0].length; at++) assert.ok(new Set(ids.map((id) => id[at])).size > 1, `digit ${at}`);
  });

  (process.platform === 'linux' ? describe : describe.skip)('on Linux', () => {
    it('does not take a later process of the same number for the run', () => {
      const [id, { readFileSync }] = [newRunId(), fs];
      const later = `${process.pid} (a) b) S${' 7'.repeat(30)}`;
      mock.method(fs, 'readFileSync', (path: string) => (path.endsWith('/stat') ? later : readFileSync(path, 'utf8')));
      assert.equal(stateOf(id, NOW).state, 'leftover');
    });

    it('does not take a process that nobody has reaped for a live one', async () => {
      const parent = spawn('sh', ['-c', 'sleep 100 & echo $!; exec sleep 100']);
      try {
        const pid = parseInt((await once(parent.stdout, 'data'))[0]);
        const id = newRunId(undefined, pid);
        assert.equal(stateOf(id, NOW).state, 'running');
        process.kill(pid, 'SIGKILL');
        while (stateOf(id, NOW).state !== 'leftover') await sleep(5);
      } finally {
        parent.kill();
      }
    });
  });
});
