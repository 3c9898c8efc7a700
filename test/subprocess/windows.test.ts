// The branches for Windows, taken on another system. They cannot show what Windows itself then does.
import assert from 'node:assert/strict';
import { useFolder } from '../engine/storage/places';
import { startRunaway } from '../support/runaways';

(process.platform === 'win32' ? describe.skip : describe)('a command that takes the system for Windows', () => {
  const folder = useFolder();
  const pretence = encodeURIComponent("Object.defineProperty(process, 'platform', { value: 'win32' })");
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${pretence}` };

  it('ends Ctrl-C in exit 2, since a signal to itself would give the code of a leak', async () => {
    const { pid, ended } = await startRunaway('for (;;);', 'memory', env);
    process.kill(pid, 'SIGINT');
    const { status, stderr } = await ended;
    assert.equal(status, 2);
    assert.match(stderr, /Interrupted/);
  });

  it('has an engine that outlives its whole group, and cleans up', async () => {
    const { pid, ended } = await startRunaway(
      'await new Promise(() => setInterval(() => {}, 1000));',
      folder.spec,
      env,
    );
    assert.notDeepEqual(await folder.names(), []);
    process.kill(-pid, 'SIGKILL');
    await ended;
    assert.deepEqual(await folder.names(), []);
  });
});
