/** The built command as a user runs it, start-up and parsing included. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readGraph } from '../src/engine/formats/read';
import { asEdgeList } from '../src/engine/leaks/findings';
import { checkWeight, graphOf, mediumGraph } from './inputs';
import { atMost, median, type Benchmark } from './measure';

/** Each process adds a line to a file. Linux carries a parent's peak over into getrusage, so there the figure comes from /proc. */
const REPORT_PEAK = `require('worker_threads').isMainThread && process.on('exit', () => {
  const fs = require('fs');
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  fs.appendFileSync(__dirname + '/peaks', (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) + '\\n');
});`;

export const commandLine: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  const [hook, peaks, file] = ['peak.cjs', 'peaks', 'graph.edges'].map((name) => join(folder, name));
  writeFileSync(hook, REPORT_PEAK);

  function mst(text: string, ...flags: string[]): { seconds: number; megabytes: number } {
    writeFileSync(file, text);
    const { graph } = readGraph(text);
    const runs = [1, 2, 3].map(() => {
      writeFileSync(peaks, '');
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'run', 'mst', file, ...flags], {
        encoding: 'utf8',
        env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(hook)}` },
      });
      const seconds = (performance.now() - start) / 1000;
      assert.equal(status, 0, stderr);
      checkWeight(stdout, graph);
      const kilobytes = readFileSync(peaks, 'utf8').trim().split('\n').map(Number);
      assert.equal(kilobytes.length, 2, 'the command and its engine each report a peak');
      return { seconds, megabytes: ((kilobytes[0] + kilobytes[1]) * 1024) / 1e6 };
    });
    return {
      seconds: median(runs.map(({ seconds }) => seconds)),
      megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
    };
  }

  const medium = mediumGraph();
  const million = asEdgeList(graphOf(250_000, 1_000_000));
  const [fastest, byRounds] = [mst(million), mst(million, '--shortcuts', 'never')];
  const figures = [
    atMost(`\`oblivious run mst\` on ${medium.name}`, mst(medium.text).seconds, 1, 's'),
    atMost('The same on 60,000 edges', mst(asEdgeList(graphOf(15_000, 60_000))).seconds, 10, 's'),
    { work: 'The same on 10⁶ edges', measured: `${fastest.seconds.toFixed(1)} s` },
    { work: 'The same by the paper’s rounds', measured: `${byRounds.seconds.toFixed(1)} s` },
    atMost('Peak memory on 10⁶ edges', fastest.megabytes, 1000, 'MB'),
    atMost('The same with the file store', mst(million, '--store', `file:${folder}`).megabytes, 400, 'MB'),
  ];
  rmSync(folder, { recursive: true });
  return figures;
};
