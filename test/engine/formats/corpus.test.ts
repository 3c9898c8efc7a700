import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../../src/engine/formats/decode';
import { readGraph } from '../../../src/engine/formats/read';
import { looksLikeGraph } from '../../../src/engine/formats/sniff';
import { plainBlocks, plainComponents, plainForest } from '../../support/plain';

/** A folder of graph files, with a manifest.json that lists each file's name and figures. */
const folder = process.env.GRAPH_CORPUS;

(folder ? describe : describe.skip)('the corpus in GRAPH_CORPUS', () => {
  const read = (name: string) => readFileSync(join(folder ?? '', name));
  for (const expected of folder ? JSON.parse(read('manifest.json').toString()) : []) {
    it(expected.file, () => {
      const { text } = decodeText(read(expected.file));
      const { graph, weightFrom } = readGraph(text, { fileName: expected.file });
      const weight = plainForest(graph).reduce((sum, edge) => sum + graph.weights[edge], 0);
      const { blocks, articulationPoints } = plainBlocks(graph);
      assert.equal(graph.names.length, expected.vertices);
      assert.equal(plainComponents(graph).length, expected.components);
      assert.ok(Math.abs(weight - expected.forestWeight) < 1e-6, `the forest weighs ${weight}`);
      assert.equal(articulationPoints.length, expected.articulationPoints);
      assert.equal(blocks.length, expected.blocks);
      assert.equal(weightFrom === null, expected.weightFrom === null);
      assert.deepEqual(readGraph(text).graph, graph, 'without its name');
      assert.ok(looksLikeGraph(text.slice(0, 16_384), expected.file));
    });
  }
});
