import { indices } from '../base/lists';
import { Random } from '../random/random';
import { Incidence, type Positions, type Topology } from './topology';

const SWEEPS = 15;

/**
 * Lays out a small connected graph so that distances in the plane are near distances in the graph. It is stochastic
 * gradient descent on the stress, after Zheng, Pawar and Goodman: each pair in turn moves towards its distance.
 */
export function reduceStress(graph: Topology): Positions {
  const { size } = graph;
  const incidence = new Incidence(graph);
  const hops = Array.from({ length: size }, (_, start) => incidence.hopsFrom(start));
  const random = new Random(1);
  const [xs, ys] = [0, 1].map(() => Float64Array.from(indices(size), () => random.fraction()));
  const pairs = random.permutation(size * size).filter((pair) => pair % size > pair / size);
  const widest = Math.max(1, ...hops[0]) ** 2;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const rate = widest * (0.05 / widest) ** (sweep / (SWEEPS - 1));
    for (let k = 0; k < pairs.length; k++) {
      const i = pairs[k] % size;
      const j = (pairs[k] - i) / size;
      const wanted = hops[i][j];
      const dx = xs[i] - xs[j];
      const dy = ys[i] - ys[j];
      const actual = Math.sqrt(dx * dx + dy * dy) || 1e-6;
      const pull = (Math.min(1, rate / (wanted * wanted)) * (actual - wanted)) / (2 * actual);
      xs[i] -= pull * dx;
      ys[i] -= pull * dy;
      xs[j] += pull * dx;
      ys[j] += pull * dy;
    }
  }
  return { xs, ys };
}
