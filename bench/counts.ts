/** What the paper's rounds cost. The counts come from dry runs, and so are exact. */
import { count } from '../src/engine/base/wording';
import { algorithmNamed, CATALOG } from '../src/engine/catalog/catalog';
import { dryRun, setUp, type RunOptions } from '../src/engine/runs/run';
import { accessCount, type Totals } from '../src/engine/trace/trace';
import { graphOf } from './inputs';
import type { Benchmark, Figure } from './measure';

const LARGE = { padVertices: 2 ** 18, padEdges: 2 ** 20, block: 256, memory: 2 ** 16 };
const SMALL = { padVertices: 1000, padEdges: 3000 };

async function totalsOf(name: string, options: RunOptions): Promise<Totals> {
  const algorithm = algorithmNamed(name);
  return (await dryRun(setUp(algorithm, graphOf(3, 3), { ...options, shortcuts: 'never' }))).totals;
}

export const counts: Benchmark = async () => {
  const figures: Figure[] = [];
  for (const { name } of CATALOG.filter(({ nature }) => nature === 'oblivious')) {
    const scans = accessCount(await totalsOf(name, LARGE)) / (LARGE.padEdges / LARGE.block);
    const { roundTrips } = await totalsOf(name, SMALL);
    figures.push({
      work: `\`${name}\` by the paper’s rounds, on 2²⁰ and on 3,000 edges`,
      measured: `${count(Math.round(scans))} E/B and ${count(roundTrips)} round trips`,
    });
  }
  return figures;
};
