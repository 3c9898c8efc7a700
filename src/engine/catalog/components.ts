import type { Graph } from '../base/graph';
import { count, counted } from '../base/wording';
import { componentLabels } from '../graphs/components';
import { columnsOf } from '../primitives/download';
import type { Row } from '../primitives/layout';
import type { Table } from '../primitives/table';
import type { Algorithm, Input } from './algorithm';
import type { Explanation, Fact } from './answer';
import { byKey, tally } from './by-key';
import { columns, type Result } from './result';
import { byVertex, classesOf, vertexList, vertexRows } from './result-tables';

const LEGEND = [{ text: 'a colour per component', vertex: { group: 0 } }];

export const components: Algorithm = {
  name: 'components',
  title: 'Connected components',
  summary: 'The connected components, from the Euler tours of a spanning forest.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  async run(graph, input) {
    const labels = await input.take(await componentLabels(graph), ['component']);
    return () => result(labels, input);
  },
};

async function result(labels: Table<'component'>, { realVertices, parameters }: Input): Promise<Result> {
  const found = await classesOf(
    labels.counted('item').map(['item', 'class'], (vertex) => {
      vertex.class = vertex.component;
      return vertex.item < realVertices;
    }),
  );
  const members = found.members.renamed({ item: 'vertex' });
  const cells = { component: (vertex: Row<'class'>) => vertex.class + 1 };
  return {
    headline: `${counted(found.count, 'component')} · the largest has ${counted(found.largest, 'vertex', 'vertices')}`,
    table: vertexRows<'class'>(members, LEGEND, (vertex) => ({ group: vertex.class }), cells),
    json: () => ({ components: vertexList<'vertex' | 'class'>(members, 'vertex', 'class') }),
    vertexColumns: async () => columns(await byVertex<'class'>(members, parameters.vertices), cells),
    async explain(graph) {
      const { vertex, class: component } = await columnsOf(members, ['vertex', 'class']);
      return explain(graph, byKey(realVertices, vertex, component), tally(found.count, component));
    },
  };
}

function explain(graph: Graph, classOf: Int32Array, sizes: Int32Array): Explanation {
  const about = (vertex: number): Fact => {
    const size = counted(sizes[classOf[vertex]], 'vertex', 'vertices');
    return { text: `In component ${count(classOf[vertex] + 1)} of ${count(sizes.length)}, which has ${size}.` };
  };
  return {
    aboutEdge: (edge) => about(graph.sources[edge]),
    aboutVertex: about,
    picture: () => ({
      legend: LEGEND,
      stages: [],
      paint: () => ({
        vertex: (vertex) => ({ group: classOf[vertex] }),
        edge: (edge) => ({ stroke: 'plain', group: classOf[graph.sources[edge]] }),
      }),
    }),
  };
}
