import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOG } from '../../src/engine/catalog/catalog';
import { asEdgeList } from '../../src/engine/formats/write';
import type { RunOptions } from '../../src/engine/runs/run';
import { ROOT } from '../support/cli';
import { generate } from '../support/graphs';
import { LABELLED } from '../support/labelled';
import { startWorker, taskOn } from '../support/worker';

const ISLANDS = readFileSync(join(ROOT, 'examples/islands.edges'), 'utf8');
const GRAPH = { layout: 'graph' } as const;

describe('what the worker gives a panel', () => {
  let worker: ReturnType<typeof startWorker>;
  before(() => (worker = startWorker()));
  after(() => worker.stop());

  async function runOn(data: string, algorithm: string, options: RunOptions = {}, largestBlock = false) {
    const subject = {
      kind: 'algorithm',
      algorithm,
      options,
      graph: { kind: 'file', file: 'graph', largestBlock },
    } as const;
    const summary = await worker.call.runJob(taskOn({ kind: 'run', subject }, { graph: data }));
    assert.ok(summary.sides[0].graph);
    return { summary, side: summary.sides[0], info: summary.sides[0].graph };
  }

  it('has labels in place of ids, in every table, reason and sentence', async () => {
    for (const { name } of CATALOG) {
      const { side, info } = await runOn(LABELLED, name, {}, true);
      const { rows } = await worker.call.rows(0, 0, 100, '');
      const words = rows.flatMap(({ cells }) => cells.filter((cell) => typeof cell === 'string'));
      for (let id = 0; id < 4; id++)
        for (const kind of ['vertex', 'edge'] as const) {
          const { title, text } = await worker.call.describe(0, { kind, id });
          words.push(title.replace(/, weight.*/, ''), ...(text.match(/(?:from|to|under|lca\() ?\d\b/g) ?? []));
        }
      assert.ok(words.length > 8 && !side.failed, name);
      for (const word of words) assert.doesNotMatch(word.replace(/Child \([45]\)/g, ''), /\d/, name);
      assert.ok(info.opening?.styles.lettering?.vertices[0].startsWith('Myriel'), name);
    }
  });

  it('names and marks the cut vertex of a failure', async () => {
    const { side, info } = await runOn(LABELLED, 'ears');
    assert.match(side.headline, /"Myriel" is a cut vertex/);
    assert.equal(info.failedAt, 0);
  });

  it('filters the table by label or by id', async () => {
    await runOn(LABELLED, 'mst');
    const matching = async (text: string) => (await worker.call.rows(0, 0, 100, text)).rows.map(({ cells }) => cells);
    assert.deepEqual(await matching('COSET'), [['Napoleon', 'Cosette', 2]]);
    assert.deepEqual(await matching('2'), [['Napoleon', 'Cosette', 2]]);
    assert.deepEqual(await matching('Javert'), []);
  });

  it('says why each edge is taken, and truly', async () => {
    const { info } = await runOn(ISLANDS, 'mst');
    const stages = await Promise.all([...Array(info.stages).keys()].map((stage) => worker.call.paint(0, GRAPH, stage)));
    const reasons = stages.map((styles) => styles.reasons.filter(({ edge }) => edge !== undefined));
    assert.equal(new Set(reasons.flat().map(({ edge }) => edge)).size, 11);
    assert.ok(reasons[0].some(({ text }) => text === 'Kapok’s lightest edge, 6, joins it to Larch.'));
    const lines = ISLANDS.split('\n').map((line) => line.split(' '));
    for (const { text } of reasons[0]) {
      const [, name, weight] = /^(\w+)’s lightest edge, (\d+)/.exec(text) ?? [];
      assert.equal(
        Number(weight),
        Math.min(...lines.filter((line) => line.includes(name)).map((line) => Number(line[2]))),
      );
    }
  });

  it('has the count that the other method really takes', async () => {
    const counts: string[] = [];
    const offers = [];
    for (const shortcuts of ['never', 'always'] as const) {
      counts.push((await runOn(ISLANDS, 'mst', { shortcuts })).side.facts.cost.split(' (')[0]);
      offers.push(await worker.call.otherMethod(0));
    }
    assert.deepEqual(offers, [`fastest: ${counts[1]}`, `the paper’s rounds: ${counts[0]}`]);
  });

  it('scores Bob’s work as time goes by', async () => {
    const { summary } = await runOn(ISLANDS, 'kruskal', { block: 1 });
    const scores = [];
    for (let time = 0; time <= summary.length; time++)
      scores.push((await worker.call.paint(0, { ...GRAPH, bob: true }, time)).title);
    assert.deepEqual(
      [...new Set(scores)],
      [...Array(22).keys()].map((known) => `Bob has ${known} of 21 edges`),
    );
  });

  it('has a summary of more than 100,000 vertices, and the neighbourhood of any one, and says so', async () => {
    const { info } = await runOn(asEdgeList(generate({ shape: 'path', vertices: 100_001 })), 'mst');
    assert.ok(info.summarised);
    const { drawing } = await worker.call.draw(0, GRAPH, info.stages);
    assert.match(drawing.caveat ?? '', /^A summary of 100,001 vertices/);
    assert.equal(drawing.edges.length, drawing.vertices.length - 1);
    const around = await worker.call.draw(0, { ...GRAPH, focus: { kind: 'vertex', id: 777 } }, info.stages);
    assert.equal(around.drawing.caveat, 'Showing 150 of 100,001 vertices, around 777.');
  });
});
