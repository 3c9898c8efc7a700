import { labelsOf, type Graph } from '../base/graph';
import { findEars, lineUpEars, type EarInput } from '../graphs/ears';
import { count, counted } from '../base/wording';
import { byKey, download, type Algorithm, type Input } from './algorithm';
import { tabulate, type Answer } from './answer';

export function earInput({ graph, chosen }: Input): EarInput {
  const { edge: first, sink } = chosen.ends;
  return { first, sink, realVertices: graph.names.length, nameOf: (vertex) => labelsOf(graph)[vertex] };
}

export const ears: Algorithm = {
  name: 'ears',
  title: 'Open ear decomposition',
  summary: 'An open ear decomposition of a biconnected graph, from a chosen edge (s, t).',
  nature: 'oblivious',
  needs: ['ends'],
  weighted: false,
  wantsBiconnected: true,
  async run(uploaded, input) {
    const { id, ear } = await download(await lineUpEars(await findEars(uploaded, earInput(input))), ['id', 'ear']);
    return () => answer(input.graph, input.chosen.ends.source, id, ear);
  },
};

/** The vertices along consecutive edges. A lone edge starts at `preferred` if it can. */
function pathAlong({ sources, targets }: Graph, edges: Int32Array, preferred: number): number[] {
  const [first, second] = edges;
  const backwards =
    second === undefined ? targets[first] === preferred : [sources[second], targets[second]].includes(sources[first]);
  const path = [backwards ? targets[first] : sources[first]];
  for (const edge of edges) path.push(sources[edge] + targets[edge] - path[path.length - 1]);
  return path;
}

function answer(graph: Graph, source: number, ids: Int32Array, numbers: Int32Array): Answer {
  const { names, sources, targets } = graph;
  // The edges come ear by ear. Most ears are a single edge, so a path is made only when it is asked for.
  const ends = byKey(numbers[numbers.length - 1] + 1, numbers);
  const { length } = ends;
  const edgesOf = (ear: number): Int32Array => ids.subarray(ear === 0 ? 0 : ends[ear - 1] + 1, ends[ear] + 1);
  const pathOf = (ear: number): number[] => pathAlong(graph, edgesOf(ear), source);
  const earOfEdge = byKey(ids.length, ids, numbers);
  // A vertex is added by the first ear that touches it.
  const earOfVertex = new Int32Array(names.length);
  for (let i = ids.length - 1; i >= 0; i--) earOfVertex[sources[ids[i]]] = earOfVertex[targets[ids[i]]] = numbers[i];
  const [s, t] = pathOf(0);
  const labels = labelsOf(graph);
  const labelled = (ear: number): string[] => pathOf(ear).map((vertex) => labels[vertex]);
  const span = (ear: number): string => `from ${labelled(ear)[0]} to ${labelled(ear).at(-1)}`;
  const why = (ear: number): string => {
    if (ear === 0) return `The first ear is the chosen edge, ${span(ear)}.`;
    const inner = labelled(ear).slice(1, -1);
    const added = inner.length > 6 ? `${count(inner.length)} vertices` : inner.join(', ') || 'no vertex, only an edge';
    return `This ear runs ${span(ear)}, which earlier ears have reached, and adds ${added}.`;
  };
  const addsVertices = (edge: number): boolean => earOfEdge[edge] === 0 || edgesOf(earOfEdge[edge]).length > 1;
  return {
    headline: `${counted(length, 'ear')} · s = ${labels[s]} · t = ${labels[t]}`,
    result: () => ({ ears: Array.from(ends, (_, ear) => pathOf(ear).map((vertex) => names[vertex])) }),
    table: {
      columns: ['ear', 'edges', 'path'],
      length,
      row: (ear) => ({ edge: edgesOf(ear)[0], cells: [ear, edgesOf(ear).length, labelled(ear).join(' – ')] }),
    },
    attributes: () => ({
      vertices: tabulate(names.length, { ear: (vertex) => earOfVertex[vertex] }),
      edges: tabulate(ids.length, { ear: (edge) => earOfEdge[edge] }),
    }),
    aboutEdge(edge) {
      const ear = earOfEdge[edge];
      return { text: `On ear ${count(ear)}, which has ${counted(edgesOf(ear).length, 'edge')} and runs ${span(ear)}.` };
    },
    aboutVertex: (vertex) => ({
      text: `Added by ear ${count(earOfVertex[vertex])}, which runs ${span(earOfVertex[vertex])}.`,
    }),
    picture: () => ({
      legend: [
        { text: 'a colour and number per ear', edge: { stroke: 'bold', group: 0 } },
        { text: 'thickest: newest', edge: { stroke: 'fresh', group: 0 } },
        { text: 's and t', vertex: { shape: 'square', group: 0 } },
      ],
      layout: { name: 'ears', shape: { kind: 'edges', has: addsVertices } },
      explain: (ear) => (ear >= 0 && ear < length ? [{ text: why(ear), edge: edgesOf(ear)[0] }] : []),
      stages: { length, at: (ear) => (ear < length ? { label: `ear ${count(ear)}` } : undefined) },
      paint: (stage) => ({
        vertex(vertex) {
          if (earOfVertex[vertex] === 0) return { shape: 'square', group: 0, badge: vertex === s ? '(s)' : '(t)' };
          return earOfVertex[vertex] > stage ? { faint: true } : { group: earOfVertex[vertex] };
        },
        edge(edge) {
          const ear = earOfEdge[edge];
          if (ear > stage) return { stroke: 'faint' };
          const stroke = ear === stage ? 'fresh' : addsVertices(edge) ? 'bold' : 'plain';
          return { stroke, group: ear, badge: `${ear}` };
        },
      }),
    }),
  };
}
