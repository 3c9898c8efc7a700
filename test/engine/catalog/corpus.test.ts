import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../../src/engine/formats/decode';
import { readGraph } from '../../../src/engine/formats/read';
import { resultOf } from '../../support/results';
import { verified } from '../../support/verify';

const folder = process.env.GRAPH_CORPUS;

(folder ? describe : describe.skip)('the oblivious algorithms on the corpus in GRAPH_CORPUS', () => {
  const read = (name: string) => readFileSync(join(folder ?? '', name));
  for (const { file, ...expected } of folder ? JSON.parse(read('manifest.json').toString()) : []) {
    it(`give the published figures for ${file}`, async () => {
      const { graph } = readGraph(decodeText(read(file)).text, { fileName: file });
      const forest = await resultOf(await verified('mst', graph));
      const { blocks, articulationPoints } = await resultOf(await verified('biconnected', graph));
      assert.ok(
        Math.abs(forest.weight - expected.forestWeight) <= 1e-8 * Math.abs(expected.forestWeight),
        `${forest.weight}`,
      );
      assert.deepEqual(
        [forest.components, blocks.length, articulationPoints.length],
        [expected.components, expected.blocks, expected.articulationPoints],
      );
    });
  }
});
