import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { algorithmNamed } from '../../src/engine/catalog/catalog';
import { deleteGraph } from '../../src/engine/stored/delete';
import { readCompleteOgraph } from '../../src/engine/stored/ograph';
import { ask } from '../engine/stored/storing';
import { CLI, oblivious, ROOT, useCommandLine } from '../support/cli';

const RING = 'a b 1\nb c 2\nc d 3\nd a 4\n';

describe('the command line, on stored graphs', () => {
  const { call, json, file, read, path, fails } = useCommandLine();
  const uploading = (name: string, store = 'server') => [
    'upload',
    'ring.edges',
    '--store',
    `file:${store}`,
    '--to',
    name,
  ];
  before(async () => {
    file('ring.edges', RING);
    const { stdout } = await call('upload', 'ring.edges', '--store', 'file:server');
    assert.match(
      stdout,
      /Public +V = 4 · E = 4 .* names of 32 bytes\nPlace +.*ograph-[^]*ring.ograph holds the only key/,
    );
  });

  it('prints and exports what it does for the file, and never the key', async () => {
    const outputsOf = async (kind: string) => ({
      summary: (await call('run', 'tree', `ring.${kind}`, '--root', 'c')).stdout,
      report: await json('run', 'tree', `ring.${kind}`, '--export', `${kind}.csv`),
      exported: read(`${kind}.csv`),
    });
    const [held, stored] = [await outputsOf('edges'), await outputsOf('ograph')];
    assert.equal(stored.summary.split('Public')[0], held.summary.split('Public')[0]);
    assert.deepEqual([stored.report.result, stored.exported], [held.report.result, held.exported]);
    assert.ok(!JSON.stringify(stored).includes(JSON.parse(read('ring.ograph')).key));
    assert.equal(readdirSync(path('server')).length, 1);
  });

  it('compares two stored graphs', async () => {
    await json(
      'upload',
      file('path.edges', 'longer-name y\ny z\n'),
      '--store=file:other',
      '--pad-edges=4',
      '--pad-vertices=4',
    );
    const same = await json('diff', 'mst', 'ring.ograph', 'path.ograph');
    assert.deepEqual([same.identical, same.runs[0].digest], [true, (await json('run', 'mst', 'ring.ograph')).digest]);
    await json('upload', 'path.edges', '--store=file:other', '--to=short.ograph');
    const { status, stdout, stderr } = await call('diff', 'mst', 'ring.ograph', 'short.ograph');
    assert.match(
      stdout,
      /^No verdict: .* shows no leak.* upload both .* padded to 4 vertices, 4 edges and names of 32 bytes/,
    );
    assert.equal(status, 1);
    assert.match(stderr, /differ in a public parameter, which is no leak: edges is 4 and 2/);
  });

  it('saves the whole trace of a failed run, and leaves an earlier export as it was', async () => {
    file('kept.csv', 'earlier');
    const flags = ['--export', 'kept.csv', '--json', '--trace', 'failed.otrace'];
    const pairs = file('pairs.txt', 'a b\nc nobody\n');
    await fails(['run', 'lca', 'ring.ograph', '--pairs', pairs, ...flags], /^pairs.txt:2: .*no vertex named "nobody"/);
    assert.deepEqual([read('kept.csv'), readdirSync(path()).filter((name) => name.endsWith('.part'))], ['earlier', []]);
    await call(
      'run',
      'lca',
      'ring.ograph',
      '--pairs',
      file('good.txt', 'a b\nc d\n'),
      ...flags.with(-1, 'good.otrace'),
    );
    assert.equal((await call('diff', 'failed.otrace', 'good.otrace')).status, 0);
  });

  it('runs twice at once', async () => {
    const run = () => promisify(execFile)(process.execPath, [CLI, 'run', 'mst', path('ring.ograph')]);
    for (const { stdout } of await Promise.all([run(), run()])) assert.match(stdout, /weight 6 /);
  });

  it('says what it cannot do', async () => {
    await fails(uploading('ring.ograph'), /exists, and is never overwritten/);
    await fails(uploading('ring.csv'), /must end in .ograph/);
    await fails(['upload', 'ring.edges'], /needs a store/);
    await fails(['upload', 'ring.edges', '--store', 'memory'], /needs a store that lasts/);
    await fails(['upload', '-', '--store', 'file:server'], /reads its file twice/);
    await fails(['upload', file('bad.edges', 'a b 1\nb c 2\nc d x\n'), '--store', 'file:server'], /^bad.edges:3: /);
    await fails(['run', 'kruskal', 'ring.ograph'], /is a baseline/);
    await fails(['run', 'ears', 'ring.ograph', '--largest-block'], /needs a graph file/);
    await fails(['check', 'mst', 'ring.ograph'], /needs a graph file/);
    await fails(['diff', 'mst', 'ring.ograph'], /only with another/);
    await fails(['delete', 'ring.edges'], /is no .ograph/);
    assert.ok(!existsSync(path('bad.ograph')));
  });

  it('refuses at once a block that no run could hold eight of', async () => {
    file('unread.edges', 'a b 1\nb c heavy\n');
    await fails(['upload', 'unread.edges', '--store', 'file:none', '--block', '2^25'], /B can be at most 4,194,304/);
    assert.ok(!existsSync(path('none')));
  });

  it('keeps the key of a graph that it cannot find, and says how to give it up', async () => {
    await json(...uploading('mounted.ograph', 'disk'));
    renameSync(path('disk'), path('unmounted'));
    mkdirSync(path('disk'));
    await fails(['delete', 'mounted.ograph'], /^mounted.ograph: Nothing of the graph .*not be mounted.*add --force/);
    assert.equal(JSON.parse(read('mounted.ograph')).state, 'complete');
    const { status, stderr } = await call('delete', 'mounted.ograph', '--force');
    assert.deepEqual([status, existsSync(path('mounted.ograph'))], [0, false]);
    assert.match(stderr, /Only the key was deleted/);
  });

  describe('when it is killed', function () {
    this.timeout(120_000);
    /** Whether the command got to its end first. */
    function survives(at: number, args: string[]): boolean {
      const NODE_OPTIONS = `--import ${pathToFileURL(join(ROOT, 'test/support/kill-at.mjs'))}`;
      const { status, stderr } = oblivious(args, {
        cwd: path(),
        env: { ...process.env, TMPDIR: path(), NODE_OPTIONS, KILL_AT: `${at}` },
      });
      assert.ok(status === 0 || status === null, stderr);
      return status === 0;
    }

    /** A graph that opens must be whole. Whole or not, deleting it must leave nothing. */
    async function stateOf(name: string, store: string): Promise<string> {
      const graph = await readCompleteOgraph(path(name)).catch(({ message }: Error) => message);
      if (typeof graph === 'string') assert.match(graph, /cut short|ENOENT/);
      else assert.equal((await ask(algorithmNamed('mst'), graph)).report.result.weight, 6);
      if (existsSync(path(name))) await deleteGraph(path(name));
      assert.deepEqual([existsSync(path(name)), existsSync(path(store)) ? readdirSync(path(store)) : []], [false, []]);
      return typeof graph === 'string' ? 'partial' : 'whole';
    }

    it('at each step of an upload, leaves a whole graph or what delete can remove', async () => {
      const states: string[] = [];
      while (!survives(states.length + 1, uploading('killed.ograph', `up-${states.length}`)))
        states.push(await stateOf('killed.ograph', `up-${states.length}`));
      assert.match(states.join(), /^(partial,){10,}whole$/);
    });

    it('at each step of a delete, the same', async () => {
      const states: string[] = [];
      const kept = async () => (await call(...uploading('doomed.ograph', 'down'))).status === 0;
      while ((await kept()) && !survives(states.length + 1, ['delete', 'doomed.ograph']))
        states.push(await stateOf('doomed.ograph', 'down'));
      assert.match(states.join(), /^whole(,partial){5,}$/);
      assert.deepEqual([existsSync(path('doomed.ograph')), readdirSync(path('down'))], [false, []]);
    });

    it('during a run, leaves the graph and an earlier export as they were', async () => {
      const { place } = await json(...uploading('busy.ograph', 'runs'));
      const files = [path('busy.ograph'), path(file('old.csv', 'old')), join(place, 'edges.0'), join(place, 'names.0')];
      const before = files.map((each) => readFileSync(each));
      for (const at of [2, 4, 7, 12, 20, 33]) {
        assert.ok(!survives(at, ['run', 'mst', 'busy.ograph', '--export', 'old.csv']));
        assert.deepEqual(
          files.map((each) => readFileSync(each)),
          before,
        );
      }
      assert.equal((await json('run', 'mst', 'busy.ograph')).result.weight, 6);
    });
  });
});
