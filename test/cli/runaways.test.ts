import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { useFolder } from '../engine/storage/places';
import { CLI, oblivious } from '../support/cli';
import { startRunaway } from '../support/runaways';

describe('the command line, when a run gets out of hand', () => {
  const folder = useFolder();

  for (const [what, body, env] of [
    [
      'the heap is full',
      'for (const all = []; ; ) all.push({ all: [1, 2] });',
      { NODE_OPTIONS: '--max-old-space-size=100' },
    ],
    [
      'buffers fill the memory',
      'for (const all = []; ; ) all.push(Buffer.alloc(1e6, 1));',
      { OBLIVIOUS_MAX_MEGABYTES: '400' },
    ],
    ['a string outgrows its limit', 'for (let text = "x"; ; ) text += text;', {}],
  ] as const) {
    it(`says in one line that it ran out of memory, if ${what}`, async () => {
      const { status, stderr } = await (await startRunaway(body, folder.spec, env)).ended;
      assert.match(stderr, /^[^\n]* ran out of memory[^\n]*\n$/);
      assert.deepEqual([status, await folder.names()], [2, []]);
    });
  }

  it('says so too when a graph file fills the heap', () => {
    const input = JSON.stringify(Array.from({ length: 500_000 }, (_, i) => ({ source: `a${i}`, target: `b${i}` })));
    const { status, stderr } = oblivious(['run', 'mst', '-'], {
      input,
      env: { NODE_OPTIONS: '--max-old-space-size=40' },
    });
    assert.match(stderr, /^oblivious: The engine ran out of memory[^\n]*\n$/);
    assert.equal(status, 2);
  });

  it('takes neither an exit of the algorithm’s own nor its mistake for a verdict or for lack of memory', async () => {
    for (const [body, message] of [
      ['process.exit(0);', /^oblivious: The engine stopped unexpectedly, with code 0.\n$/],
      [
        'console.error("out of memory"); process.exit(1);',
        /^out of memory\noblivious: The engine stopped unexpectedly, with code 1.\n$/,
      ],
      ['new Array(-1);', /^own.oblivious.js:3: Invalid array length\n$/],
      ['await new Promise(() => setTimeout(() => { throw new Error("late"); }));', /^oblivious: late\n$/],
    ] as const) {
      const { status, stderr } = await (await startRunaway(body, folder.spec)).ended;
      assert.match(stderr, message);
      assert.deepEqual([status, await folder.names()], [2, []]);
    }
  });

  it('ends an endless loop in memory at Ctrl-C, as any program ends', async () => {
    const { pid, ended } = await startRunaway('for (;;);');
    process.kill(-pid, 'SIGINT');
    assert.deepEqual(await ended, { status: null, signal: 'SIGINT', stderr: '' });
  });

  it('cleans up when its terminal closes, when it is told to end, and when the engine alone is killed', async () => {
    for (const [whom, signal, message] of [
      ['group', 'SIGHUP', /Interrupted/],
      ['command', 'SIGTERM', /Interrupted/],
      ['engine', 'SIGKILL', /The engine was killed, perhaps for lack of memory/],
    ] as const) {
      const { pid, enginePid, ended } = await startRunaway('for (;;);', folder.spec);
      process.kill({ group: -pid, command: pid, engine: enginePid }[whom], signal);
      const { status, stderr } = await ended;
      assert.match(stderr, message);
      assert.deepEqual([status, await folder.names()], [2, []]);
    }
  });

  it('leaves no engine running if it is killed outright, and no data unless the engine is stuck', async () => {
    for (const [body, leftovers] of [
      ['for (;;) await rows.get(0);', false],
      ['for (;;);', true],
    ] as const) {
      const { pid, ended } = await startRunaway(body, folder.spec);
      process.kill(pid, 'SIGKILL');
      await ended;
      assert.equal((await folder.names()).length > 0, leftovers);
    }
  });

  it('writes its notices in order to a file that takes both outputs', () => {
    const log = join(folder.path, 'log');
    spawnSync('sh', ['-c', '"$0" "$1" run mst - >"$2" 2>&1', process.execPath, CLI, log], { input: 'a b\nb b\n' });
    assert.match(readFileSync(log, 'utf8'), /^<stdin>:2: note: .*\nMinimum spanning tree/);
  });

  it('refuses a limit on memory that is no number', () => {
    const { status, stderr } = oblivious(['list'], { env: { OBLIVIOUS_MAX_MEGABYTES: '2G' } });
    assert.deepEqual([status, stderr], [2, 'oblivious: OBLIVIOUS_MAX_MEGABYTES must be a number above 0, not "2G".\n']);
  });
});
