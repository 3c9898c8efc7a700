import type { Algorithm } from '../catalog/algorithm';
import type { Parameters } from '../catalog/parameters';
import { Random } from '../random/random';
import { randomGraph } from '../random/shapes';
import { run } from './run';
import { accessCount } from '../trace/trace';
import { USUAL_MAX_EDGES, type CostPoint } from './cost-table';

export interface CostOptions {
  readonly maxEdges?: number;
  readonly edgesPerVertex?: number;
  readonly block?: number;
  readonly memory?: number;
  /** Throw to cancel. */
  readonly onProgress?: (step: string, done: number) => void;
}

const MIN_EDGES = 16;
/** A curve ends after a run that cost more than this, since the next would take several times as long. */
const ENOUGH_ACCESSES = 200_000;
const ENOUGH_BYTES = 100e6;

/**
 * Runs each algorithm, with shortcuts off, on random biconnected graphs that double in size. All use one B and one M,
 * so that their I/Os are of one size and the curves show growth alone.
 */
export async function* measureCosts(
  algorithms: readonly Algorithm[],
  options: CostOptions = {},
): AsyncGenerator<CostPoint> {
  const {
    maxEdges = USUAL_MAX_EDGES,
    edgesPerVertex = 4,
    block = 32,
    memory = Math.max(2048, 8 * block),
    onProgress,
  } = options;
  const going = new Set(algorithms);
  for (let edges = MIN_EDGES; edges <= maxEdges; edges *= 2) {
    const vertices = Math.max(3, Math.round(edges / edgesPerVertex));
    const graph = randomGraph({ shape: 'biconnected', vertices, edges, shuffle: true }, new Random(edges));
    for (const algorithm of going) {
      const chosen = { block, memory, shortcuts: 'never' } as const;
      const onRequest = (): void => onProgress?.(`${algorithm.name} on ${edges} edges`, edges / (2 * maxEdges));
      const { trace, parameters } = await run(algorithm, graph, chosen, { onRequest, wanted: { preview: 'nothing' } });
      const [{ totals }, bound] = [trace, paperBound(algorithm, parameters)];
      yield { algorithm: algorithm.name, vertices, edges, block, memory, ...totals, bound };
      if (accessCount(totals) > ENOUGH_ACCESSES || totals.bytes > ENOUGH_BYTES) going.delete(algorithm);
    }
  }
}

/** sort(E) = (E/B)·log²(E/B) to the base M/B, and for all that needs a spanning forest, log V / log log V of those. */
function paperBound(
  { name, nature, usesDirection }: Algorithm,
  { vertices, edges, block, memory }: Parameters,
): number | null {
  // The paper has nothing on direction, and so nothing on the analytics.
  if (nature !== 'oblivious' || usesDirection) return null;
  const blocks = Math.ceil(edges / block);
  const sort = blocks * Math.max(1, Math.log(blocks) / Math.log(memory / block)) ** 2;
  const log = Math.log2(Math.max(8, vertices));
  return Number((name === 'sort' ? sort : (sort * log) / Math.log2(log)).toPrecision(4));
}
