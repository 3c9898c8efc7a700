import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Each process adds a line to a file. Linux carries a parent's peak over into getrusage, so there the figure comes from /proc. */
const REPORT_PEAK = `require('worker_threads').isMainThread && process.on('exit', () => {
  const fs = require('fs');
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  fs.appendFileSync(__dirname + '/peaks', (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) + '\\n');
});`;

export interface Measured {
  readonly stdout: string;
  readonly seconds: number;
  /** The sum of the peaks of the command's two processes. */
  readonly megabytes: number;
}

/** Runs the built command. It leaves two small files in `folder`. */
export function measureCommand(folder: string, args: readonly string[]): Measured {
  const [hook, peaks] = ['peak.cjs', 'peaks'].map((name) => join(folder, name));
  writeFileSync(hook, REPORT_PEAK);
  writeFileSync(peaks, '');
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...args], {
    encoding: 'utf8',
    env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(hook)}` },
  });
  const seconds = (performance.now() - start) / 1000;
  assert.equal(status, 0, stderr);
  const kilobytes = readFileSync(peaks, 'utf8').trim().split('\n').map(Number);
  assert.equal(kilobytes.length, 2, 'the command and its engine each report a peak');
  return { stdout, seconds, megabytes: ((kilobytes[0] + kilobytes[1]) * 1024) / 1e6 };
}
