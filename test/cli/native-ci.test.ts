// What lets a library gate on the native check: no false pass, no false alarm, and findings that one can act on.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, useCommandLine } from '../support/cli';
import { compile, linesOf, linesWith, secret } from '../support/native';
import { needsValgrind } from '../support/valgrind';

const SOURCE = join(ROOT, 'test/fixtures/native/declared.c');
const [TICKET, GENUINE] = ['ticket.c', 'ticket.txt'].map((name) => join(ROOT, 'examples', name));
const marked = (name: string) => linesWith(SOURCE, `/* ${name} */`);

describe('a native check for CI', () => {
  needsValgrind();
  const { spawned, path, file, read } = useCommandLine();
  function check(line: string, ...more: string[]) {
    const { status, stdout, stderr } = spawned(
      ...`check --json --strict --seed 1 --runs 3 ${line}`.split(' '),
      ...more,
    );
    assert.ok(stdout, stderr);
    return { status, ...JSON.parse(stdout) };
  }
  function refuses(line: string, message: RegExp) {
    const { status, stderr } = spawned(...line.split(' '));
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
  const resultsIn = (name: string) => JSON.parse(read(name)).runs[0].results;
  before(() => (compile(SOURCE, path('declared')), file('a', secret(32))));

  it('checks each function, and suspects merged conditions, first instructions and divisions, but no bit test', () => {
    const names = ['two_conditions', 'at_once', 'divides', 'bit_test'];
    const { status, functions, suspects } = check(
      `declared a ${names.map((name) => `--function ${name}`).join(' ')} --block 1`,
    );
    assert.deepEqual(
      functions.map((each) => [each.function, each.verdict, linesOf(each.suspects)]),
      names.map((name) => [name, 'identical', marked(name)]),
    );
    assert.deepEqual([status, suspects.length, suspects.at(-1).kind], [1, 5, 'division']);
    assert.match(functions[3].summary, /^No leak found in bit_test\. .*branches, addresses and divisions/);
    refuses('run declared a --function divides --function bit_test', /Only a check takes several/);
  });

  it('leaves out the public bytes, and no other', () => {
    const clean = check('declared a --function seeded --public 0-3,4-7');
    assert.deepEqual([clean.status, clean.reveals], [0, [{ what: 'bytes 0–3, 4–7 of the input' }]]);
    assert.deepEqual(linesOf(check('declared a --function seeded --public 0-6').leaks), marked('seeded'));
    refuses('check declared a --function seeded --public 8-2', /ranges that count from 0.*"8-2"/);
    refuses('check declared a --function seeded --public 30-32', /only 32 bytes/);
    refuses('check declared a --function seeded --public 0-31', /holds no secret/);
    refuses('check mst a --public 0-3', /--public is for a compiled program/);
  });

  it('allows for what the program declares, and still finds what comes after', () => {
    const seed = check('declared a --function declares_seed');
    assert.deepEqual([seed.status, seed.pairs], [0, undefined]);
    assert.ok(linesOf(seed.reveals).includes(linesWith(SOURCE, 'DEFINED(seed')[0]));
    const later = check('declared a --function leaks_later --runs 6');
    assert.deepEqual([later.verdict, linesOf([...later.leaks, ...later.suspects])], ['leaks', marked('leaks_later')]);
    const much = check('declared a --function declares_much');
    assert.deepEqual(
      [much.status, much.pairs, much.leaks, linesOf(much.suspects)],
      [1, 0, [], marked('declares_much')],
    );
    assert.match(much.summary, /only until a declared value differed/);
  });

  it('follows secrets that the program marks itself, and says that it compared no traces', () => {
    const { functions } = check('declared a --function seeded --function bit_test -- {} own');
    assert.deepEqual(linesOf(functions[0].suspects), marked('seeded'));
    assert.match(functions[1].summary, /^No leak found in bit_test by memcheck alone.*no traces were compared/);
  });

  it('takes the manual’s example from red to green, with its known finding in version 1', () => {
    compile(TICKET, path('ticket'));
    const red = check('ticket --function admit', GENUINE);
    assert.deepEqual([linesOf(red.leaks), linesOf(red.suspects)], [[18, 24], [19]]);
    compile(TICKET, path('ticket'), '-DCHECK_LEAKS');
    const known = join(ROOT, 'test/fixtures/known-findings-1.json');
    const green = check('ticket --function admit --public 0-15 --sarif out.sarif --known', known, GENUINE);
    assert.deepEqual([green.status, green.leaks, green.suspects.length], [0, [], 1]);
    assert.match(resultsIn('out.sarif')[0].suppressions[0].justification, /constant time/);
  });

  it('keeps a known leak through a rebuild, covers no second one, and reports a stale entry', () => {
    const lookUp = '  sink = table[64 * key[n++]];\n';
    const build = (body: string, ...flags: string[]) => {
      const source = `#include <stdio.h>\nvolatile char sink, table[1 << 14];\n__attribute__((noipa)) void f(unsigned char *key, int n) {\n${body}}
        int main(int argc, char **argv) { unsigned char k[8]; fread(k, 8, 1, fopen(argv[1], "r")); f(k, 0); }`;
      compile(path(file('own.c', source)), path('own'), ...flags);
    };
    const again = (...more: string[]) => check('own a --function f --known known.json', ...more);
    build(lookUp);
    refuses('check own a --function f --known known.json', /known.json: no such file/);
    assert.equal(again('--update-known').status, 0);
    file('known.json', read('known.json').replace('"reason": ""', '"reason": "reviewed"'));

    build(`\n\n  sink = 1;\n${lookUp.replace(';', '; // as agreed')}`, '-O1');
    const moved = again();
    assert.deepEqual([moved.status, moved.leaks[0].line, moved.leaks[0].known], [0, 7, { reason: 'reviewed' }]);
    assert.match(moved.summary, /^No new leak found in f, beside 1 known finding/);
    build(lookUp + lookUp);
    const second = again();
    assert.deepEqual([second.status, second.leaks.map(({ known }) => Boolean(known))], [1, [true, false]]);
    again('--update-known');
    assert.deepEqual(
      JSON.parse(read('known.json')).findings.map(({ reason }) => reason),
      ['reviewed', ''],
    );

    build('  sink = key[0];\n');
    utimesSync(path('own'), 1, 1);
    const mended = again();
    assert.deepEqual([mended.status, mended.notices.length], [0, 2]);
    assert.match(mended.summary, /^Out of date: own.c has changed since own was built.*known leak is stale.*reviewed/);

    file('known.json', '{\n"version": 1,\n"findings": [] x }');
    refuses('check own a --function f --known known.json --update-known', /known.json:3: This is not valid JSON/);
    assert.match(read('known.json'), / x }$/);
  });

  it('gives each instruction of a stripped library once, and every result of SARIF a place', () => {
    const library = `volatile char table[1 << 14]; static __attribute__((noipa)) int hidden(unsigned char *k) { return table[64 * k[0]] + table[64 * k[1]]; }
      int lib_v2_mix(unsigned char *k) { return hidden(k) + hidden(k + 2); }`;
    compile(path(file('mix.c', library)), path('libmix.so'), '-shared', '-fPIC', '-s');
    const user = `#include <stdio.h>\nint lib_v2_mix(char *); int main(int n, char **a) { char k[8]; fread(k, 8, 1, fopen(a[1], "r")); return lib_v2_mix(k); }`;
    compile(path(file('user.c', user)), path('user'), '-g0', '-Wl,--no-as-needed', path('libmix.so'));
    refuses('check user a --function mix', /no function “mix”. Did you mean lib_v2_mix\?/);
    const { leaks, suspects } = check('user a --function lib_v2_mix --sarif out.sarif');
    assert.deepEqual(
      [leaks.length, new Set(leaks.map(({ instruction }) => instruction.offset)).size, suspects],
      [2, 2, []],
    );
    assert.match(leaks[0].reason, /`mov\w+ \(.*` at libmix.so\+0x[\da-f]+/);
    const places = () =>
      resultsIn('out.sarif').map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
    assert.deepEqual(places(), ['user', 'user']);
    spawned('check', 'kruskal', file('g.txt', 'a b 1\nb c 2\nc a 3\nc d 1\n'), '--seed', '1', '--sarif', 'out.sarif');
    assert.deepEqual(places(), ['g.txt']);
  });

  it('finds the file and the line of a build with relative paths', () => {
    for (const folder of ['project/src', 'project/build']) mkdirSync(path(folder), { recursive: true });
    copyFileSync(SOURCE, path('project/src/declared.c'));
    const flags = ['-O2', '-g', `-ffile-prefix-map=${path('project')}=.`];
    execFileSync('cc', [...flags, 'src/declared.c', '-o', 'build/declared'], { cwd: path('project') });
    const { leaks, suspects } = check('project/build/declared a --function seeded');
    assert.deepEqual([leaks[0].file, linesOf(leaks), suspects], [path('project/src/declared.c'), marked('seeded'), []]);
  });

  it('finds a leak in Rust', function () {
    if (spawnSync('rustc', ['--version']).status !== 0)
      return (console.warn('\nSkipped a test that needs rustc.'), this.skip());
    const source = join(ROOT, 'test/fixtures/native/lookup.rs');
    execFileSync('rustc', ['-O', '-g', source, '-o', path('lookup')]);
    assert.deepEqual(linesOf(check('lookup a --function look_up').leaks), linesWith(source, '/* look_up */'));
    assert.equal(check('lookup a --function look_up --public 0').status, 0);
  });
});
