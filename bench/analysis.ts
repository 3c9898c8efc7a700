/** The flow analysis of a long file, which the editor does at each pause in typing. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { prove } from '../src/engine/leaks/flow/prove';
import { Program } from '../src/engine/user-code/program';
import { atMost, medianTimes, type Benchmark } from './measure';

const EXAMPLES = ['bfs', 'shortest-paths', 'pagerank', 'communities', 'clustering'];
const COPIES = 3;

export const analysis: Benchmark = async () => {
  const bodies = EXAMPLES.map((name) =>
    readFileSync(`examples/${name}.oblivious.ts`, 'utf8').replace(/^(import|export const) .*/gm, ''),
  );
  const steps = Array.from({ length: COPIES }, () =>
    bodies.map((body) => `(() => {${body.replace('export default', 'return')}})()`),
  );
  const source = `import { float, NONE } from 'oblivious-graph-explorer';
    export default async (context) => { for (const step of [${steps.join()}]) await step(context); };`;
  const [time] = await medianTimes(7, [
    () => assert.deepEqual(prove(new Program('long.oblivious.ts', source)).suspects, []),
  ]);
  return [atMost(`Proving a file of ${source.split('\n').length} lines`, time, 500, 'ms')];
};
