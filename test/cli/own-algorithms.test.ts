import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, useCommandLine } from '../support/cli';
import { sourceWith } from '../support/programs';

const ISLANDS = join(ROOT, 'examples/islands.edges');
const BFS = join(ROOT, 'examples/bfs.oblivious.ts');
const NEGATIVE = 'let negative = false;\nawait edges.forEach((e) => { negative ||= e.weight < 0; });\n';

describe('a user’s algorithm on the command line', () => {
  const { path, call, spawned, json, file, read } = useCommandLine();

  it('is green, amber or red, in the exit code, the JSON and SARIF', async () => {
    const outcome = async (body: string) => {
      const args = [
        'check',
        file('my file.oblivious.ts', sourceWith(body)),
        ISLANDS,
        '--block',
        '4',
        '--pad-vertices',
        '12',
        '--pad-edges',
        '21',
      ];
      const [plain, strict] = [await call(...args, '--json'), await call(...args, '--strict', '--sarif', 'out.sarif')];
      const { version, runs } = JSON.parse(read('out.sarif'));
      assert.equal(version, '2.1.0');
      const sarif = runs[0].results.map(
        ({ level, locations: [{ physicalLocation: at }] }: never) =>
          `${level} ${at['artifactLocation']['uri']}:${at['region']['startLine']}`,
      );
      return { exits: [plain.status, strict.status], report: JSON.parse(plain.stdout), text: strict.stdout, sarif };
    };
    const at = (line: number) => ({ file: 'my file.oblivious.ts', line });

    const green = await outcome(`${NEGATIVE}await edges.save('copy');`);
    assert.deepEqual(
      [green.exits, green.report.verdict, green.report.proved, green.report.suspects, green.sarif],
      [[0, 0], 'identical', true, [], []],
    );
    assert.match(green.text, /^Proved oblivious.*leaves out timing/s);

    const amber = await outcome(`${NEGATIVE}if (negative) await edges.save('a'); else await edges.slice(0).save('b');`);
    assert.deepEqual([amber.exits, amber.report.verdict, amber.report.proved], [[0, 1], 'identical', false]);
    assert.deepEqual(amber.report.suspects, [{ ...at(3), reason: amber.report.suspects[0].reason, path: [at(2)] }]);
    assert.match(amber.text, /not proved: 1 suspect.*oblivious.ts:3: suspect: This branch/s);
    assert.deepEqual(amber.sarif, ['warning my%20file.oblivious.ts:3']);

    const red = await outcome(`${NEGATIVE}if (negative)\n await edges.save('a');`);
    assert.deepEqual([red.exits, red.report.verdict, red.report.proved], [[1, 1], 'leaks', false]);
    assert.deepEqual([red.report.leak.cause, red.report.leak.line], [at(3), 4]);
    assert.deepEqual(red.sarif, ['error my%20file.oblivious.ts:3']);
    const inputs = red.report.leak.inputs.map((text: string, i: number) => file(`input-${i}.edges`, text));
    assert.equal(
      (await call('diff', 'my file.oblivious.ts', ...inputs, '--block', String(red.report.leak.parameters.block)))
        .status,
      1,
    );
  });

  it('takes private vertices and public settings', async () => {
    const hops = async (...flags: string[]) =>
      (await json('run', BFS, ISLANDS, ...flags)).result.rows.map(({ hops }: { hops: number }) => hops).join(' ');
    assert.equal(await hops('--root', 'Birch', '--set', 'rounds=1'), '1 0 1 -1 1 -1 -1 -1 -1 -1 -1 -1');
    assert.equal(await hops('--source', 'Birch'), await hops('--root', 'Birch'));
    const { stdout, stderr } = await call(
      'run',
      BFS,
      ISLANDS,
      '--set',
      'rounds=2',
      '--set',
      'depth=3',
      '--trace',
      'two.otrace',
    );
    assert.match(stdout, /Public .* rounds = 2/);
    assert.match(stderr, /note: The algorithm did not use the setting “depth”/);
    await call('run', BFS, ISLANDS, '--set', 'rounds=3', '--set', 'depth=3', '--trace', 'three.otrace');
    assert.match(
      (await call('diff', 'two.otrace', 'three.otrace')).stderr,
      /^[^\n]*no leak: set rounds is 2 and 3\.\n$/,
    );
    assert.match((await call('run', BFS, ISLANDS, '--set', 'rounds')).stderr, /a name and a number/);
    assert.match((await call('run', BFS, ISLANDS, '--root', 'Oak')).stderr, /no vertex named "Oak"/);
  });

  it('imports TypeScript, old-style JavaScript and JSON, and names the line of an error in them', () => {
    file(
      'typed.ts',
      `import { NONE } from 'oblivious-graph-explorer';\nexport const twice = (x: number): number => {\n  if (x === NONE) throw new Error('none');\n  return 2 * x;\n};`,
    );
    file('sloppy.js', `leaked = 3; module.exports = { three: leaked, folder: __dirname };`);
    file('numbers.json', '{ "four": 4 }');
    const main = (value: string) =>
      file(
        'main.oblivious.ts',
        `import { twice } from './typed';\nimport { three } from './sloppy';\nimport numbers from './numbers.json';
        export default async ({ range }) => { console.log('hello'); return range(twice(${value}) + three + numbers.four, 'x'); };`,
      );
    const { stdout, stderr } = spawned('run', main('1'), ISLANDS, '--json');
    assert.deepEqual([JSON.parse(stdout).result.rows.length, stderr], [9, 'hello\n']);
    assert.equal(spawned('run', main('-1'), ISLANDS).stderr, 'typed.ts:3: none\n');
    file('typed.ts', '\nexport const = 1;');
    assert.match(spawned('run', main('1'), ISLANDS).stderr, /^typed.ts:2: Syntax error/);
    rmSync(path('typed.ts'));
    assert.equal(spawned('run', main('1'), ISLANDS).stderr, "main.oblivious.ts:1: Cannot find module './typed'\n");
  });

  it('names the line of a failing call that was not awaited', () => {
    for (const stray of [
      `list.get(99);`,
      `edges.sort('nothing').save('x');`,
      `edges.sort('id').join(edges, { nothing() {} }).save('x');`,
    ]) {
      const source = sourceWith(`const list = await array(edges, 'list');\n\n${stray}\nawait 0;`);
      const { status, stdout, stderr } = spawned('run', file('stray.oblivious.ts', source), ISLANDS);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, /^stray.oblivious.ts:3: A call that was not awaited failed: (Row 99|There is no field)/);
    }
  });
});
