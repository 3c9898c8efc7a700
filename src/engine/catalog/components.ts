import type { Graph } from '../base/graph';
import { componentLabels } from '../graphs/components';
import { count, counted } from '../base/wording';
import { classes, download, type Algorithm } from './algorithm';
import { tabulate, vertexTable, type Answer, type Fact } from './answer';

export const components: Algorithm = {
  name: 'components',
  title: 'Connected components',
  summary: 'The connected components, from the Euler tours of a spanning forest.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  async run(uploaded, { graph }) {
    const { component } = await download(await componentLabels(uploaded), ['component']);
    return () => answer(graph, component.subarray(0, graph.names.length));
  },
};

export function componentsHeadline(components: number, largest: number): string {
  return `${counted(components, 'component')} · the largest has ${counted(largest, 'vertex', 'vertices')}`;
}

function answer(graph: Graph, labels: Int32Array): Answer {
  const { classOf, members } = classes(labels);
  const columns = { component: (vertex: number) => classOf[vertex] + 1 };
  const about = (vertex: number): Fact => {
    const size = counted(members[classOf[vertex]].length, 'vertex', 'vertices');
    return { text: `In component ${count(classOf[vertex] + 1)} of ${count(members.length)}, which has ${size}.` };
  };
  const largest = members.reduce((most, { length }) => Math.max(most, length), 0);
  return {
    headline: componentsHeadline(members.length, largest),
    result: () => ({ components: members.map((vertices) => vertices.map((vertex) => graph.names[vertex])) }),
    table: vertexTable(graph, members.flat(), columns),
    attributes: () => ({ vertices: tabulate(labels.length, columns) }),
    aboutEdge: (edge) => about(graph.sources[edge]),
    aboutVertex: about,
    picture: () => ({
      legend: [{ text: 'a colour per component', vertex: { group: 0 } }],
      stages: [],
      paint: () => ({
        vertex: (vertex) => ({ group: classOf[vertex] }),
        edge: (edge) => ({ stroke: 'plain', group: classOf[graph.sources[edge]] }),
      }),
    }),
  };
}
