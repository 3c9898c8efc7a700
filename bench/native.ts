/** Tracing and checking a native sort, against Valgrind's own tools on the same program. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RECORD_WORDS } from '../src/engine/trace/recording';
import { Tracer } from '../src/engine/native/tracer';
import { oblivious } from '../test/support/cli';
import { CASES, compile, secret } from '../test/support/native';
import { medianTimes, ms, ratio, type Benchmark, type Figure } from './measure';

const KEYS = 4096;
const FASTER_THAN_LACKEY = 30;

export const native: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'native-bench-'));
  return measureIn(folder).finally(() => rmSync(folder, { recursive: true }));
};

async function measureIn(folder: string): Promise<Figure[]> {
  const [program, input, keys] = [compile(CASES, join(folder, 'cases')), join(folder, 'keys'), secret(4 * KEYS)];
  writeFileSync(input, keys);
  const valgrind = (...flags: string[]): unknown =>
    execFileSync('valgrind', [...flags, `--log-file=${join(folder, 'log')}`, program, input, 'sort']);
  const tracer = await Tracer.open({ program, function: 'network', args: ['{}', 'sort'] });
  const check = ['check', program, input, '--function', 'network', '--strict', '--', '{}', 'sort'];
  let accesses = 0;
  const [checking, memcheck, tracing, lackey] = await medianTimes(3, [
    () => assert.equal(oblivious(check).status, 0),
    () => valgrind('--tool=memcheck'),
    async () => (accesses = (await tracer.observe(keys)).recording.records.length / RECORD_WORDS),
    () => valgrind('--tool=lackey', '--trace-mem=yes'),
  ]);
  return [
    ratio('Checking a native bitonic sort of 4,096 keys, against one run of memcheck', checking, memcheck, 10),
    {
      work: `Tracing its ${accesses.toLocaleString('en-US')} accesses, against lackey`,
      measured: `${(lackey / tracing).toFixed(0)} × as fast (${ms(tracing)} to ${ms(lackey)})`,
      target: { text: `≥ ${FASTER_THAN_LACKEY} ×`, met: lackey >= FASTER_THAN_LACKEY * tracing },
    },
  ];
}
