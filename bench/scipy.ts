/** The built command beside numpy and scipy, each as a whole process, from the same file to the same weight. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Graph } from '../src/engine/base/graph';
import { checkWeight, graphOf } from './inputs';
import { medianTimes, ratio, type Benchmark, type Figure } from './measure';

/** Told that the file has integers, numpy reads it much faster. */
const PEER = `
import sys, numpy
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree
u, v, w = numpy.loadtxt(sys.argv[1], dtype=int).T
n = max(u.max(), v.max()) + 1
print('weight', minimum_spanning_tree(coo_matrix((w.astype(float), (u, v)), shape=(n, n))).sum())
`;

const SIZES = { '10⁶': 1e6, '10⁷': 1e7 };
const LINES_AT_ONCE = 100_000;

export const againstScipy: Benchmark = async () => {
  const python = ['/usr/bin/python3', 'python3'].find((each) => spawnSync(each, ['-c', 'import scipy']).status === 0);
  if (!python) return [{ work: '`oblivious run mst` against scipy', measured: 'skipped: python3 has no scipy' }];
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  try {
    const figures: Figure[] = [];
    for (const [name, edges] of Object.entries(SIZES)) {
      const file = join(folder, `${edges}.edges`);
      const graph = graphOf(edges / 4, edges);
      graph.weights.forEach((weight, edge, all) => (all[edge] = Math.ceil(weight * 1000)));
      writeEdges(file, graph);
      const outputs = new Set<string>();
      const [ours, theirs] = await medianTimes(5, [
        () => outputs.add(outputOf(process.execPath, 'dist/cli.js', 'run', 'mst', file).split('\n')[0]),
        () => outputs.add(outputOf(python, '-c', PEER, file)),
      ]);
      for (const output of outputs) checkWeight(output, graph);
      figures.push(
        ratio(`\`oblivious run mst\` on ${name} edges, against \`numpy.loadtxt\` and scipy`, ours, theirs, 2.5),
      );
    }
    return figures;
  } finally {
    rmSync(folder, { recursive: true });
  }
};

function writeEdges(file: string, { sources, targets, weights }: Graph): void {
  for (let first = 0; first < sources.length; first += LINES_AT_ONCE) {
    const some = sources.subarray(first, first + LINES_AT_ONCE);
    appendFileSync(file, Array.from(some, (u, i) => `${u} ${targets[first + i]} ${weights[first + i]}\n`).join(''));
  }
}

function outputOf(program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  return stdout;
}
