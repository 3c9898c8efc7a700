/** The built command beside numpy and scipy, each as a whole process, from the same file to the same answer. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Graph } from '../src/engine/base/graph';
import { graphOf } from './inputs';
import { atMost, medianTimes, ms, ratio, type Benchmark, type Figure } from './measure';
import { measureCommand } from './measure-command';

/** Told that the file has integers, numpy reads it much faster. */
const READING = `
import sys, numpy
from scipy.sparse import coo_matrix, csgraph
u, v, w = numpy.loadtxt(sys.argv[1], dtype=int).T
n = max(u.max(), v.max()) + 1
matrix = lambda values: coo_matrix((values, (u, v)), shape=(n, n))
`;

interface Race {
  readonly args: readonly string[];
  /** Prints the figure that `answer` finds in our headline. */
  readonly peer: string;
  readonly answer: RegExp;
  readonly tolerance: number;
  readonly most: number;
}

const MST: Race = {
  args: ['mst'],
  peer: 'print(csgraph.minimum_spanning_tree(matrix(w.astype(float))).sum())',
  answer: /weight (\S+)/,
  tolerance: 1e-9,
  most: 2.5,
};

const PAGERANK: Race = {
  args: ['pagerank'],
  peer: `
one = matrix(numpy.ones(len(u)))
both = (one + one.T).tocsr()
degree, rank = both @ numpy.ones(n), numpy.full(n, 1 / n)
for _ in range(20): rank = 0.15 / n + 0.85 * (both @ (rank / degree))
print(rank.max())`,
  answer: /highest, with (\S+)/,
  tolerance: 1e-2,
  most: 10,
};

const BFS: Race = {
  args: ['bfs', '--until-finished'],
  peer: 'print(len(csgraph.breadth_first_order(matrix(numpy.ones(len(u))).tocsr(), 0, directed=False)[0]))',
  answer: /(\S+) of \S+ vertices within/,
  tolerance: 0,
  most: 20,
};

const LINES_AT_ONCE = 100_000;

export const againstScipy: Benchmark = async () => [
  ...(await withFile(1e6, (file) => race(MST, file, '10⁶'))),
  ...(await withFile(1e7, (file) => race(MST, file, '10⁷'))),
];

export const analytics: Benchmark = () =>
  withFile(1e6, async (file) => {
    const measure = (name: string): ReturnType<typeof measureCommand> =>
      measureCommand(join(file, '..'), ['run', name, file]);
    const [clustering, communities] = await medianTimes(3, [() => measure('clustering'), () => measure('communities')]);
    return [
      ...(await race(PAGERANK, file, '10⁶')),
      atMost('Its peak memory', measure('pagerank').megabytes, 400, 'MB'),
      ...(await race(BFS, file, '10⁶')),
      atMost('`oblivious run clustering` on them', clustering / 1000, 60, 's'),
      { work: '`oblivious run communities` on them', measured: ms(communities) },
    ];
  });

async function race({ args, peer, answer, tolerance, most }: Race, file: string, size: string): Promise<Figure[]> {
  const work = `\`oblivious run ${args.join(' ')}\` on ${size} edges, against \`numpy.loadtxt\` and scipy`;
  const python = ['/usr/bin/python3', 'python3'].find((each) => spawnSync(each, ['-c', 'import scipy']).status === 0);
  if (!python) return [{ work, measured: 'skipped: python3 has no scipy' }];
  const answers: number[] = [];
  const note = (text = ''): number => answers.push(Number(text.replaceAll(',', '')));
  const [ours, theirs] = await medianTimes(5, [
    () => note(answer.exec(outputOf(process.execPath, 'dist/cli.js', 'run', ...args, file))?.[1]),
    () => note(outputOf(python, '-c', READING + peer, file)),
  ]);
  assert.ok(
    answers.every((each) => Math.abs(each - answers[0]) <= tolerance * each),
    `${answers} differ`,
  );
  return [ratio(work, ours, theirs, most)];
}

async function withFile(edges: number, work: (file: string) => Promise<Figure[]>): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  try {
    const graph = graphOf(edges / 4, edges);
    graph.weights.forEach((weight, edge, all) => (all[edge] = Math.ceil(weight * 1000)));
    writeEdges(join(folder, 'graph.edges'), graph);
    return await work(join(folder, 'graph.edges'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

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
