/** Our layout beside Graphviz's sfdp, if that is installed. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '../src/engine/base/graph';
import { layOut } from '../src/engine/drawing/layout';
import { readGraph } from '../src/engine/formats/read';
import { Random } from '../src/engine/random/random';
import { randomGraph } from '../src/engine/random/shapes';
import { medianTimes, ms, ratio, type Benchmark } from './measure';

const planar = (vertices: number): Graph => randomGraph({ shape: 'planar', vertices, shuffle: true }, new Random(1));
const ours = (graph: Graph) => () => layOut({ ...graph, size: graph.names.length });

export const layout: Benchmark = async () => {
  const corpus = process.env.GRAPH_CORPUS;
  const [name, graph] = corpus
    ? ['the power grid', readGraph(readFileSync(join(corpus, 'power-grid.gml'), 'utf8')).graph]
    : ['a planar graph of 5,000 vertices', planar(5000)];
  const edges = Array.from(graph.sources, (source, edge) => `${source}--${graph.targets[edge]}`);
  const input = `graph { node [shape=point, label=""]; ${edges.join(';')} }`;
  const sfdp = (): boolean => spawnSync('sfdp', ['-Tplain'], { input, stdio: ['pipe', 'ignore'] }).status === 0;

  const [time, peer] = await medianTimes(5, sfdp() ? [ours(graph), sfdp] : [ours(graph)]);
  const [large] = await medianTimes(3, [ours(planar(100_000))]);
  return [
    peer
      ? ratio(`Laying out ${name}, against \`sfdp\``, time, peer, 1)
      : { work: `Laying out ${name}; \`sfdp\` is not installed`, measured: ms(time) },
    { work: 'Laying out a planar graph of 100,000 vertices', measured: ms(large) },
  ];
};
