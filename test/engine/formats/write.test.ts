import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readGraph } from '../../../src/engine/formats/read';
import { csvCell } from '../../../src/engine/base/csv-cell';
import type { Graph } from '../../../src/engine/base/graph';
import { writeGraph } from '../../support/results';

const AWKWARD = [
  ...'"\'\\,;|\t\n\r #%/{}[]()<>=+-@01a.\0\ufeff😀',
  'source',
  'target',
  'weight',
  'node',
  'NaN',
  '__proto__',
];
const name = fc.oneof(fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 4 }), fc.string({ unit: 'binary' }));
const weight = fc.oneof(fc.constantFrom(1, 0, -0, 1.234), fc.double({ noNaN: true, noDefaultInfinity: true }));

const graphs = fc
  .tuple(fc.uniqueArray(name, { minLength: 1, maxLength: 5 }), fc.array(fc.tuple(fc.nat(4), fc.nat(4), weight)))
  .map(([names, triples]) => {
    const edges = triples.filter(([u, v]) => u !== v && u < names.length && v < names.length);
    return graphOf(names, edges);
  });

function graphOf(names: string[], edges: number[][]): Graph {
  return {
    names,
    sources: Int32Array.from(edges, ([u]) => u),
    targets: Int32Array.from(edges, ([, v]) => v),
    weights: Float64Array.from(edges, ([, , w]) => w),
  };
}

function contentOf(graph: Graph) {
  const edges = Array.from(graph.sources, (u, e) => ({
    source: graph.names[u],
    target: graph.names[graph.targets[e]],
    weight: graph.weights[e],
  }));
  return { names: graph.names.toSorted(), edges: edges.map((e) => [[e.source, e.target].sort(), e.weight]) };
}

describe('writeGraph', () => {
  for (const format of ['csv', 'dot', 'json'] as const) {
    it(`${format}: reads back as the same graph, whatever the names and attributes`, () => {
      const column = fc.array(fc.oneof(name, fc.double(), fc.boolean(), fc.constant(null)));
      const columns = fc.dictionary(name, column, { maxKeys: 2 });
      const property = fc.property(graphs, columns, columns, (graph, vertices, edges) => {
        const file = readGraph(writeGraph(format, graph, { vertices, edges }));
        assert.equal(file.format, format);
        assert.deepEqual(contentOf(file.graph), contentOf(graph));
      });
      fc.assert(property, { seed: 4, numRuns: Number(process.env.MUTATIONS ?? 1000) });
    });

    it(`${format}: keeps two parallel edges that point opposite ways`, () => {
      const graph = graphOf(
        ['a', 'b'],
        [
          [0, 1, 2],
          [1, 0, 2],
        ],
      );
      assert.deepEqual(contentOf(readGraph(writeGraph(format, graph)).graph), contentOf(graph));
    });
  }

  const graph = graphOf(['a', 'b c', '=1+1'], [[0, 1, -2.5]]);
  const attributes = { vertices: { depth: [0, 1, null] }, edges: { tree: [true] } };

  it('writes CSV with a row for each edge and then for each vertex', () => {
    const rows = ['source,target,weight,tree,depth', 'a,b c,-2.5,true,', 'a,,,,0', 'b c,,,,1', "'=1+1,,,,"];
    assert.equal(writeGraph('csv', graph, attributes), `${rows.join('\n')}\n`);
    assert.equal(writeGraph('csv', graph), "source,target,weight\na,b c,-2.5\n'=1+1,,\n");
  });

  it('writes DOT and JSON with their attributes', () => {
    const statements = ['a [depth=0];', '"b c" [depth=1];', '"=1+1";', 'a -- "b c" [weight=-2.5, tree=true];'];
    assert.equal(writeGraph('dot', graph, attributes), `graph {\n  ${statements.join('\n  ')}\n}\n`);
    const { nodes, edges } = JSON.parse(writeGraph('json', graph, attributes));
    assert.deepEqual(nodes, [{ id: 'a', depth: 0 }, { id: 'b c', depth: 1 }, { id: '=1+1' }]);
    assert.deepEqual(edges, [{ source: 'a', target: 'b c', weight: -2.5, tree: true }]);
  });

  it('lets no text start a formula in a spreadsheet, and leaves numbers alone', () => {
    fc.assert(
      fc.property(name, (text) => !/^"?\s*[=+\-@]/.test(csvCell(text))),
      { seed: 5, numRuns: 1000 },
    );
    assert.deepEqual([-3, '-3', 'a,"b"', null].map(csvCell), ['-3', "'-3", '"a,""b"""', '']);
  });
});
