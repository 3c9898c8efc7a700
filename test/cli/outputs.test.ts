import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdirSync, openSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, useCommandLine } from '../support/cli';
import { sourceWith } from '../support/programs';

const GRAPH = 'source,target,weight\na,b,1\nb,c,2\nc,a,3\n';
/** An error that shows that the run began. */
const RAN = sourceWith(`throw new Error('It ran.');`);

describe('the files that a command writes', () => {
  const { call, json, file, read, path, fails } = useCommandLine();
  const drafts = () => readdirSync(path()).filter((name) => name.endsWith('.part'));
  before(async () => {
    file('in.csv', GRAPH);
    file('ran.oblivious.ts', RAN);
    await json('upload', 'in.csv', '--store', 'file:server');
  });
  afterEach(() => assert.deepEqual([read('in.csv'), drafts()], [GRAPH, []]));

  it('never replace an input, under whatever name, and that is said before the run', async () => {
    symlinkSync('in.csv', path('link.csv'));
    linkSync(path('in.csv'), path('hard.csv'));
    symlinkSync('.', path('here'));
    for (const name of ['in.csv', './in.csv', 'link.csv', 'hard.csv', 'here/in.csv', 'new/../in.csv'])
      for (const flag of ['--trace', '--export'])
        await fails(['run', 'ran.oblivious.ts', 'in.csv', flag, name], /\.csv: it is an input, and would be lost/);
    await fails(['run', 'mst', 'link.csv', '--export', 'in.csv'], /is an input/);
    await fails(['run', 'lca', 'in.csv', '--pairs', file('pairs.csv', 'a,b'), '--export', 'pairs.csv'], /is an input/);
    await fails(['diff', 'mst', file('first.csv', GRAPH), 'in.csv', '--trace', 'in.csv'], /is an input/);
    for (const name of ['ran.oblivious.ts', 'in.csv'])
      await fails(['check', 'ran.oblivious.ts', 'in.csv', '--sarif', name], /is an input/);
    await fails(['check', 'program', 'in.csv', '--function', 'f', '--sarif', 'in.csv'], /is an input/);
    assert.deepEqual([read('ran.oblivious.ts'), read('pairs.csv'), existsSync(path('new'))], [RAN, 'a,b', false]);
  });

  it('never replace a file in a folder of inputs, standard input, or what an algorithm imports', async () => {
    mkdirSync(path('keys'));
    await fails(['check', 'program', 'keys', '--function', 'f', '--sarif', file('keys/1', 'secret')], /is an input/);
    const stdio = [openSync(path('in.csv'), 'r'), 'pipe', 'pipe'] as const;
    const piped = spawnSync(process.execPath, [CLI, 'run', 'mst', '-', '--export', path('in.csv')], {
      stdio: [...stdio],
    });
    assert.match(`${piped.status} ${piped.stderr}`, /^2 .*is an input/);
    file('sizes.json', '{ "rows": 2 }');
    const own = file(
      'own.ts',
      `import sizes from './sizes.json';\nexport default async (c) => c.range(sizes.rows, 'x');`,
    );
    await fails(['run', own, 'in.csv', '--export', 'sizes.json'], /is an input/);
    assert.deepEqual([read('keys/1'), read('sizes.json')], ['secret', '{ "rows": 2 }']);
  });

  it('never replace a key, be it that of the run’s graph or of another', async () => {
    const key = read('in.ograph');
    symlinkSync('in.ograph', path('key.json'));
    await fails(['run', 'mst', 'in.ograph', '--export', 'key.json'], /is an input/);
    await fails(['run', 'mst', 'in.csv', '--trace', 'key.json'], /may hold the only key/);
    await fails(['check', 'mst', 'in.csv', '--sarif', 'in.ograph'], /may hold the only key/);
    assert.equal(read('in.ograph'), key);
  });

  it('are never one file for two outputs, even if that does not exist yet', async () => {
    symlinkSync('both.csv', path('dangling.csv'));
    for (const other of ['both.csv', './both.csv', 'dangling.csv'])
      await fails(['run', 'ran.oblivious.ts', 'in.csv', '--export', 'both.csv', '--trace', other], /two outputs/);
    assert.ok(!existsSync(path('both.csv')));
  });

  it('get their folder, unless the run fails, and the usual permissions', async () => {
    for (const graph of ['in.csv', 'in.ograph']) {
      const [trace, exported] = ['t.otrace', 'e.csv'].map((name) => `of-${graph}/deep/${name}`);
      assert.equal((await call('run', 'mst', graph, '--trace', trace, '--export', exported)).status, 0);
      for (const name of [trace, exported]) assert.equal(statSync(path(name)).mode, statSync(path('in.csv')).mode);
    }
    await fails(['run', 'ran.oblivious.ts', 'in.csv', '--trace', 'a/b/t.csv', '--export', 'a/e.csv'], /It ran/);
    assert.ok(!existsSync(path('a')));
  });

  it('are refused before the run where they cannot be written', async () => {
    mkdirSync(path('folder.csv'));
    await fails(['run', 'ran.oblivious.ts', 'in.csv', '--export', 'folder.csv'], /^folder.csv: it is a folder/);
    await fails(['run', 'ran.oblivious.ts', 'in.csv', '--trace', 'in.csv/t.csv'], /^in.csv\/t.csv: not a directory/);
  });

  /** No file may grow past so many blocks, as on a disk that is full. */
  function onFullDisk(blocks: number, ...args: string[]) {
    const script = `trap '' XFSZ; ulimit -f ${blocks}; exec "$@"`;
    return spawnSync('sh', ['-c', script, 'sh', process.execPath, CLI, ...args], { cwd: path(), encoding: 'utf8' });
  }

  it('stay as they were on a full disk', () => {
    for (const [command, flag] of [
      ['run', '--export'],
      ['run', '--trace'],
      ['check', '--sarif'],
    ]) {
      const { status, stdout, stderr } = onFullDisk(
        0,
        command,
        'mst',
        'in.csv',
        flag,
        file('old.csv', 'old'),
        '--json',
      );
      assert.deepEqual([status, stdout, stderr, read('old.csv')], [2, '', 'old.csv: file too large\n', 'old']);
    }
  });

  it('leave no key and no folder of an upload on a full disk', () => {
    // The sealed graph fits in one block of 512 bytes, and a key that names so long a store does not.
    const store = `file:${'long/'.repeat(60)}`;
    const { status, stderr } = onFullDisk(
      1,
      'upload',
      'in.csv',
      '--store',
      store,
      '--to',
      'full.ograph',
      '--block',
      '3',
    );
    assert.match(`${status} ${stderr}`, /^2 .*full.ograph could not be created/);
    assert.deepEqual([existsSync(path('full.ograph')), existsSync(path('long'))], [false, false]);
  });

  for (const [what, body] of [
    ['waits', 'await new Promise((done) => setTimeout(done, 1e6));'],
    ['is stuck', 'for (;;);'],
  ]) {
    for (const victim of ['command', 'engine']) {
      it(`are private until they are whole, and go if the ${victim} is killed while the run ${what}`, async () => {
        const own = file('slow.oblivious.ts', sourceWith(`console.log(process.pid);\n${body}`));
        const command = spawn(process.execPath, [CLI, 'run', own, 'in.ograph', '--store=memory', '--export=slow.csv'], {
          cwd: path(),
        });
        const engine = Number((await once(command.stdout, 'data'))[0]);
        const modes = drafts().map((name) => statSync(path(name)).mode & 0o777);
        process.kill(victim === 'engine' ? engine : Number(command.pid), 'SIGKILL');
        // The pipes close once both processes have gone.
        await once(command, 'close');
        for (let tries = 0; drafts().length > 0 && tries < 100; tries++) await sleep(50);
        assert.deepEqual([modes, existsSync(path('slow.csv'))], [[0o600], false]);
      });
    }
  }
});
