import assert from 'node:assert/strict';
import { readGraph, run } from '../../src/api';

describe('direction and attributes in the library', () => {
  const hops = async (graph, options = {}) =>
    (await run('bfs', graph, options)).result.vertices.map((each) => each.hops);

  it('follow the file, unless the caller says otherwise', async () => {
    const graph = readGraph('digraph { a -> b; c -> b }');
    assert.deepEqual(await hops(graph), [0, 1, null]);
    assert.deepEqual(await hops(graph, { directed: false }), [0, 1, 2]);
    assert.deepEqual(await hops(readGraph('a b\nc b\n', { directed: true })), [0, 1, null]);
  });

  it('come from a table of vertices', async () => {
    const graph = readGraph('a b\n', { vertices: 'name,age\nx,70\nb,5\na,30\n' });
    const { result, names } = await run((context) => context.vertexRows('age'), graph);
    assert.deepEqual(
      [names, result.rows.map(({ age }) => age)],
      [
        ['x', 'b', 'a'],
        [70, 5, 30],
      ],
    );
  });
});
