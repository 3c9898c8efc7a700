/** The built command as a user runs it, start-up and parsing included. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readGraph } from '../src/engine/formats/read';
import { asEdgeList } from '../src/engine/formats/write';
import { checkWeight, graphOf, mediumGraph } from './inputs';
import { atMost, median, type Benchmark } from './measure';
import { measureCommand } from './measure-command';

export const commandLine: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  const file = join(folder, 'graph.edges');

  function mst(text: string, ...flags: string[]): { seconds: number; megabytes: number } {
    writeFileSync(file, text);
    const { graph } = readGraph(text);
    const runs = [1, 2, 3].map(() => {
      const measured = measureCommand(folder, ['run', 'mst', file, ...flags]);
      checkWeight(measured.stdout, graph);
      return measured;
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
