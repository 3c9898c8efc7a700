import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../../src/engine/formats/decode';
import { readGraph } from '../../../src/engine/formats/read';
import { verified } from '../../support/verify';

const folder = process.env.GRAPH_CORPUS;

(folder ? describe : describe.skip)('the oblivious algorithms on the corpus in GRAPH_CORPUS', () => {
  const read = (name: string) => readFileSync(join(folder ?? '', name));
  for (const { file, ...expected } of folder ? JSON.parse(read('manifest.json').toString()) : []) {
    it(`give the published figures for ${file}`, async () => {
      const { graph } = readGraph(decodeText(read(file)).text, { fileName: file });
      const forest = Object((await verified('mst', graph)).answer?.result());
      const { blocks, articulationPoints } = Object((await verified('biconnected', graph)).answer?.result());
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
