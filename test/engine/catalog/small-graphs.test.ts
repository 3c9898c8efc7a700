import assert from 'node:assert/strict';
import { algorithmNamed } from '../../../src/engine/catalog/catalog';
import { fromEdges, numbered } from '../../support/graphs';
import { plainComponents } from '../../support/plain';
import { verified } from '../../support/verify';

describe('every connected graph on up to five vertices', () => {
  const graphs = [1, 2, 3, 4, 5].flatMap((n) => {
    const pairs = numbered(n).flatMap((_, v) => Array.from({ length: v }, (_, u) => [u, v, (3 * u + 5 * v) % 4]));
    const subsets = Array.from({ length: 2 ** pairs.length }, (_, set) => pairs.filter((_, i) => (set >> i) & 1));
    return subsets.map((edges) => fromEdges(numbered(n), edges)).filter((graph) => plainComponents(graph).length === 1);
  });

  it('is among those tried', () => assert.equal(graphs.length, 1 + 1 + 4 + 38 + 728));

  for (const name of ['mst', 'components', 'tree', 'lca', 'biconnected', 'ears', 'st-numbering']) {
    it(`gets the right answer from ${name}, and the trace of its size`, async () => {
      const digests = new Map<string, string>();
      for (const [i, graph] of graphs.slice(algorithmNamed(name).wantsBiconnected ? 1 : 0).entries()) {
        const { trace, parameters } = await verified(name, graph, { block: 32, shortcuts: i % 2 ? 'always' : 'never' });
        const key = JSON.stringify(parameters);
        assert.equal(trace.digest, digests.get(key) ?? trace.digest);
        digests.set(key, trace.digest);
      }
    });
  }
});
