import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { buildTools } from '../../src/engine/native/build-tools';
import { CLI, oblivious, ROOT } from '../support/cli';
import { CASES, compile, linesOf, linesWith, secret } from '../support/native';
import { needsValgrind } from '../support/valgrind';

type Place = { line: number; kind: string; granularity: string };

const marked = (name: string) => linesWith(CASES, `/* ${name} */`);

describe('the command line on a native program', () => {
  needsValgrind();
  let cwd = '';
  const run = (line: string, ...more: string[]) => oblivious([...line.split(' '), ...more], { cwd });
  function check(line: string) {
    const { status, stdout, stderr } = run(`check --json --seed 1 ${line}`);
    assert.ok(stdout, stderr);
    return { status, ...JSON.parse(stdout) };
  }

  before(() => {
    cwd = mkdtempSync(join(tmpdir(), 'native-test-'));
    compile(CASES, join(cwd, 'cases'));
    writeFileSync(join(cwd, 'a'), secret(128));
    writeFileSync(join(cwd, 'b'), secret(128, 2));
  });
  after(() => cwd && rmSync(cwd, { recursive: true }));

  it('builds its C without a warning', () =>
    buildTools(mkdtempSync(join(cwd, 'tools-')), ['-Wall', '-Wextra', '-Wno-unused-parameter', '-Werror']));

  it('records each access of the function, and no other', () => {
    const { io, rounds } = JSON.parse(run('run cases a --function within_line --json').stdout);
    // The key, the table's byte and the return address; and the sink.
    assert.deepEqual([io.loads, io.stores, io.branches, io.calls, rounds[0].name], [3, 1, 0, 1, 'within_line']);
  });

  it('clears a sorting network, and blames only the comparisons of one that branches', () => {
    const clean = check('cases a --function network --strict --runs 4');
    assert.deepEqual([clean.status, clean.verdict, clean.proved, clean.suspects], [0, 'identical', false, []]);
    const leaky = check('cases a --function branching --runs 4');
    assert.deepEqual([leaky.status, leaky.verdict, linesOf(leaky.leaks)], [1, 'leaks', marked('branching')]);
    const [first, second] = leaky.leak.inputs.map((text: string) => Buffer.from(text, 'base64'));
    assert.deepEqual([first, second.length], [Buffer.from(secret(128)), 128]);
  });

  it('does not blame the loop around an unrolled scan', () => {
    const lines = linesOf(check('cases a --function scan').leaks);
    assert.ok(lines.length > 1 && lines.every((line) => marked('scan').includes(line)), String(lines));
  });

  it('lists every leaking line, with its kind and the coarsest size at which it shows', () => {
    const leaks: Place[] = check('cases a --function several --block 1 --runs 4 --sarif out.sarif').leaks;
    assert.deepEqual(linesOf(leaks), marked('several'));
    const [byte, line, loop, page] = marked('several').map((at) => leaks.find((leak) => leak.line === at));
    assert.deepEqual(
      [byte?.granularity, line?.granularity, loop?.kind, page?.granularity, page?.kind],
      ['byte', 'cache line', 'branch', 'page', 'address'],
    );
    assert.equal(JSON.parse(readFileSync(join(cwd, 'out.sarif'), 'utf8')).runs[0].results.length, leaks.length);
  });

  it('says so when addresses differ only within a block', () => {
    const { verdict, summary } = check('cases a --function within_line --runs 3');
    assert.equal(verdict, 'identical');
    assert.match(summary, /differ within blocks of 64 bytes/);
  });

  it('suspects a branch that no input takes, and nothing outside the function', () => {
    const { status, verdict, suspects } = check('cases a --function rare --strict --runs 2');
    assert.deepEqual([status, verdict, linesOf(suspects)], [1, 'identical', marked('rare')]);
  });

  it('follows a leak in a library up to the user’s line', () => {
    assert.ok(linesOf(check('cases a --function library --runs 2').leaks).includes(marked('library')[0]));
  });

  it('does not blame a function for where its caller’s block lies', () => {
    assert.equal(run('diff cases a b --function fills --block 1').status, 0);
  });

  it('tells a padded secret from one that leaks beside it', function () {
    this.timeout(300_000);
    const hidden = check('cases a --function padded -- {} random');
    assert.deepEqual([hidden.status, hidden.verdict], [0, 'randomised']);
    const shown = check('cases a --function half_padded -- {} random');
    assert.deepEqual([shown.verdict, linesOf(shown.leaks)], ['leaks', marked('half_padded')]);
    assert.match(
      shown.summary,
      /block in half_padded \(cases.c:\d+\).* was always \d+ on a, and \d+ to \d+, with a median/,
    );
  });

  it('neither accuses nor clears a function with threads', () => {
    const { status, summary, leaks } = check('cases a --function threaded --strict -- {} threads');
    assert.deepEqual([status, leaks], [1, []]);
    assert.match(summary, /^No verdict: threaded runs with other threads/);
  });

  it('takes a folder of inputs, standard input, and arguments that no shell sees', () => {
    mkdirSync(join(cwd, 'inputs'));
    for (const seed of [1, 2]) writeFileSync(join(cwd, 'inputs', `key ${seed}`), secret(128, seed));
    const { status, stdout } = run('check cases inputs --function several -- -', '; touch $HOME/x "');
    assert.match(stdout, /Bob can tell key 1 from key 2/);
    assert.equal(status, 1);
  });

  it('saves traces that compare as the runs do', () => {
    for (const input of ['a', 'b']) run(`run cases ${input} --function several --trace ${input}.otrace`);
    const [saved, live] = ['diff a.otrace b.otrace --json', 'diff cases a b --function several --json'].map((line) =>
      JSON.parse(run(line).stdout),
    );
    assert.deepEqual([saved.identical, saved.differing], [false, live.differing]);
    assert.equal(saved.runs[1].digest, live.runs[1].digest);
    assert.equal(run('diff a.otrace a.otrace').status, 0);
    assert.match(run('diff a.otrace', join(ROOT, 'test/fixtures/version-1.otrace')).stderr, /cannot be compared/);
  });

  it('says in the verdict that a program is static, or has no debug information', () => {
    compile(CASES, join(cwd, 'bare'), '-static', '-g0');
    const { verdict, summary } = check('bare a --function several --runs 2');
    assert.equal(verdict, 'leaks');
    assert.match(summary, /no debug information.*static binary/);
  });

  it('finds a C++ function by its plain name, and goes down into std::sort', () => {
    const source = join(ROOT, 'test/fixtures/native/sorter.cpp');
    compile(source, join(cwd, 'sorter'));
    const { leaks } = check('sorter a --function secrets::arrange --runs 2');
    assert.deepEqual(linesOf(leaks), linesWith(source, 'std::sort'));
    assert.equal(leaks[0].frames[1].function, 'std::sort');
    const inTree = linesOf(check('sorter a --function distinct --runs 2').leaks);
    assert.ok(inTree.includes(linesWith(source, 'seen[')[0]));
    assert.ok(Math.max(...inTree) < linesWith(source, 'int main')[0], 'a header’s line is given as the user’s');
  });

  it('finds the example’s leak, and none in its cure', () => {
    const source = join(ROOT, 'examples/sort-names.c');
    compile(source, join(cwd, 'sort-names'));
    const input = join(ROOT, 'examples/names.txt');
    const [leaky, cured] = ['sort_names', 'sort_names_cured'].map((name) =>
      run(`check sort-names --function ${name} --json --strict --seed 1 --runs 3`, input),
    );
    assert.deepEqual(linesOf(JSON.parse(leaky.stdout).leaks), linesWith(source, 'swap_if(memcmp'));
    assert.deepEqual([leaky.status, cured.status], [1, 0]);
  });

  for (const [what, line, message] of [
    ['no function is named', 'cases a', /with --function NAME/],
    ['the function is absent or inlined', 'cases a --function absent', /no function “absent”.*noinline/],
    ['it is never called', 'cases a --function unused', /never called unused, so its trace is empty/],
    ['it ends before the input is read', 'cases a --function early', /saw no secret/],
    ['the input is never read', 'cases a --function several -- /dev/zero', /never read its input/],
    ['the program crashes', 'cases a --function several -- {} crash', /crashed with SIGSEGV in main \(cases.c:\d+\)/],
    ['Valgrind lacks an instruction', 'cases a --function several -- {} avx-512', /Valgrind lacks.*-march=haswell/],
    ['it takes too long', 'cases a --function several --timeout 1 -- {} busy', /had not ended after 1 s/],
    ['the trace is too long', 'cases a --function busy -- {} busy', /more than 20,000,000 accesses.*smaller input/],
    ['the file is no program', 'b a --function main', /b is not a program for Linux/],
  ] as const) {
    it(`is an error if ${what}`, () => {
      const { status, stdout, stderr } = run(`check ${line}`);
      assert.match(stderr, message);
      assert.deepEqual([status, stdout], [2, '']);
    });
  }

  it('ends the program on Ctrl-C, and leaves no copy of the secret', async () => {
    const TMPDIR = mkdtempSync(join(cwd, 'temporary-'));
    const args = [CLI, ...'run cases a --function several -- {} busy'.split(' ')];
    const command = spawn(process.execPath, args, { cwd, env: { ...process.env, TMPDIR } });
    const ended = once(command, 'exit');
    const commandLine = (pid: string) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      } catch {
        return '';
      }
    };
    const isRunning = () => readdirSync('/proc').some((pid) => commandLine(pid).includes(`--folder=${TMPDIR}`));
    while (!isRunning()) await setTimeout(50);
    command.kill('SIGINT');
    await ended;
    while (isRunning()) await setTimeout(50);
    assert.deepEqual(readdirSync(TMPDIR), []);
  });
});
