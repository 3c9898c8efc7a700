// Checks a run's JSON result against the definition of the problem, or against a plain algorithm.
import assert from 'node:assert/strict';
import { algorithmNamed } from '../../src/engine/catalog/catalog';
import { usualRounds } from '../../src/engine/catalog/context/settling';
import type { Graph } from '../../src/engine/base/graph';
import { run, type Run, type RunOptions } from '../../src/engine/runs/run';
import { plainBlocks, plainComponents, plainForest } from './plain';
import { arcsOf, plainClustering, plainCommunities, plainDistances, plainRanks } from './plain-analytics';
import { resultOf } from './results';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each verifier knows the shape of its result
type Result = any;
type Verifier = (graph: Graph, result: Result, options: RunOptions) => void;

const sortedJson = (items: unknown[]) => items.map((item) => JSON.stringify(item)).sort();
/** A result has 0 for a weight of -0, as JSON has. */
const edgesOf = (graph: Graph, ids: number[]) =>
  ids.map((id) => ({
    source: graph.names[graph.sources[id]],
    target: graph.names[graph.targets[id]],
    weight: graph.weights[id] + 0,
  }));
const allEdges = (graph: Graph) => edgesOf(graph, [...graph.sources.keys()]);
const pairKey = (u: string, v: string) => JSON.stringify([u, v].sort());

/** The minimum spanning forest as parent names, rooted at the chosen root and at each other tree's first vertex. */
function rootedForest(graph: Graph, root = graph.names[0]) {
  const neighbours = new Map(graph.names.map((name) => [name, [] as string[]]));
  for (const { source, target } of edgesOf(graph, plainForest(graph))) {
    neighbours.get(source)?.push(target);
    neighbours.get(target)?.push(source);
  }
  const parent = new Map<string, string | null>();
  for (const start of [root, ...graph.names]) {
    if (parent.has(start)) continue;
    parent.set(start, null);
    const queue = [start];
    for (const v of queue) {
      for (const w of neighbours.get(v) ?? []) if (!parent.has(w) && queue.push(w)) parent.set(w, v);
    }
  }
  return parent;
}

function ends(graph: Graph, { source, sink }: RunOptions) {
  return [source ?? edgesOf(graph, [0])[0].source, sink ?? edgesOf(graph, [0])[0].target];
}

const verifyForest: Verifier = (graph, result) => {
  const forest = edgesOf(graph, plainForest(graph));
  assert.deepEqual(sortedJson(result.edges), sortedJson(forest));
  assert.equal(result.components, plainComponents(graph).length);
  const weight = forest.reduce((sum, edge) => sum + edge.weight, 0);
  assert.ok(Math.abs(result.weight - weight) <= 1e-9 * Math.max(1, Math.abs(weight)));
};

const verifyPaths =
  (measure: 'hops' | 'distance'): Verifier =>
  (graph, { vertices, finished }, { source, root, settings, untilFinished, padVertices }) => {
    const lengthOf = (edge: number) => (measure === 'hops' ? 1 : graph.weights[edge]);
    const start = graph.names.indexOf(source ?? root ?? graph.names[0]);
    const rounds = untilFinished ? Infinity : (settings?.rounds ?? usualRounds(padVertices ?? graph.names.length));
    const [distances, final] = [rounds, Infinity].map((most) => plainDistances(graph, start, lengthOf, most));
    assert.deepEqual(
      vertices.map((vertex: Result) => [vertex.id, vertex[measure]]),
      distances.map((distance, vertex) => [graph.names[vertex], distance === Infinity ? null : distance]),
    );
    assert.equal(finished, String(distances) === String(final));
    // Until it has finished, a parent may have found a shorter path since.
    const isLastStep = ({ from, to, edge }: Result) =>
      vertices[to].parent === graph.names[from] && distances[from] + lengthOf(edge) <= distances[to];
    assert.deepEqual(
      new Set(arcsOf(graph).flatMap((arc) => (isLastStep(arc) ? arc.to : []))),
      new Set(distances.flatMap((distance, vertex) => (vertex === start || distance === Infinity ? [] : vertex))),
    );
    assert.ok(
      vertices.every(
        (each: Result, vertex: number) => (each.parent === null) === (vertex === start || each[measure] === null),
      ),
    );
  };

const VERIFIERS: Record<string, Verifier> = {
  bfs: verifyPaths('hops'),
  'shortest-paths': verifyPaths('distance'),

  pagerank(graph, { vertices }, { settings }) {
    const ranks = plainRanks(graph, settings?.rounds, settings?.damping);
    assert.deepEqual(
      vertices.map(({ id }: Result) => id),
      graph.names,
    );
    ranks.forEach((rank, vertex) => assert.ok(Math.abs(vertices[vertex].rank - rank) < 1e-12));
  },

  communities(graph, { vertices }, { settings }) {
    const { names } = graph;
    const labels = plainCommunities(graph, settings?.rounds);
    assert.deepEqual(
      vertices,
      labels.map((label, vertex) => ({ id: names[vertex], community: names[label] })),
    );
  },

  clustering(graph, { vertices }) {
    assert.deepEqual(
      vertices,
      plainClustering(graph).map((each, vertex) => ({ id: graph.names[vertex], ...each })),
    );
  },

  mst: verifyForest,
  kruskal: verifyForest,
  'kruskal-oram': verifyForest,
  'prim-matrix': verifyForest,

  dfs(graph, result) {
    const expected: object[] = [];
    const seen = new Set<string>();
    const visit = (id: string, parent: string | null) => {
      if (seen.has(id)) return;
      seen.add(id);
      expected.push({ id, parent });
      for (const { source, target } of allEdges(graph))
        if (source === id || target === id) visit(source === id ? target : source, id);
    };
    for (const name of graph.names) visit(name, null);
    assert.deepEqual(result.vertices, expected);
  },

  'euler-walk'(graph, { tours }: { tours: string[][] }) {
    const edges = new Set(allEdges(graph).map(({ source, target }) => pairKey(source, target)));
    assert.deepEqual(
      sortedJson(tours.map((tour) => [...new Set(tour)].sort())),
      sortedJson(plainComponents(graph).map((vertices) => vertices.map((v) => graph.names[v]).sort())),
    );
    // A closed walk on k vertices, with 2(k - 1) distinct arcs on k - 1 edges, goes both ways along a spanning tree.
    for (const tour of tours) {
      const arcs = tour.slice(1).map((v, i) => [tour[i], v]);
      const walked = new Set(arcs.map(([u, v]) => pairKey(u, v)));
      assert.equal(tour[0], tour.at(-1));
      assert.ok([...walked].every((edge) => edges.has(edge)));
      assert.equal(walked.size, new Set(tour).size - 1);
      assert.deepEqual([arcs.length, new Set(arcs.map(String)).size], [2 * walked.size, 2 * walked.size]);
    }
  },

  sort(graph, result) {
    assert.deepEqual(
      result.edges,
      allEdges(graph).sort((a, b) => a.weight - b.weight),
    );
  },

  components(graph, result) {
    assert.deepEqual(
      result.components,
      plainComponents(graph).map((vertices) => vertices.map((v) => graph.names[v])),
    );
  },

  tree(graph, result, options) {
    const parents = rootedForest(graph, options.root);
    const nodes = new Map<string, Result>(result.vertices.map((node: Result) => [node.id, node]));
    const inPreorder = [...nodes.values()].sort((a, b) => a.preorder - b.preorder);
    assert.equal(nodes.size, graph.names.length);
    assert.equal(inPreorder[0].id, options.root ?? graph.names[0]);

    // Replay the depth-first search that the preorder claims, and work out every other number from it.
    const expected = new Map<string, Result>();
    const stack: Result[] = [];
    let finished = 0;
    const finish = () => (stack.pop().postorder = ++finished);
    inPreorder.forEach(({ id }, i) => {
      const parent = parents.get(id);
      while (stack.length > 0 && stack.at(-1).id !== parent) finish();
      assert.equal(stack.at(-1)?.id ?? null, parent, 'preorder is not that of a depth-first search');
      stack.push({ id, parent, depth: stack.length, size: 1, preorder: i + 1, low: i + 1, high: i + 1 });
      expected.set(id, stack.at(-1));
    });
    while (stack.length > 0) finish();
    const widen = (node: Result, low: number, high: number) =>
      Object.assign(node, { low: Math.min(node.low, low), high: Math.max(node.high, high) });
    const forest = new Set(plainForest(graph));
    allEdges(graph).forEach(({ source, target }, id) => {
      if (forest.has(id)) return;
      const [u, v] = [expected.get(source), expected.get(target)];
      widen(u, v.preorder, v.preorder);
      widen(v, u.preorder, u.preorder);
    });
    for (const node of [...expected.values()].reverse()) {
      if (node.parent !== null) widen(expected.get(node.parent), node.low, node.high).size += node.size;
    }
    assert.deepEqual(
      result.vertices,
      graph.names.map((name) => expected.get(name)),
    );
  },

  lca(graph, result, options) {
    const parents = rootedForest(graph, options.root);
    const upwards = (v: string | null | undefined) => {
      const path = new Set<string>();
      for (; typeof v === 'string'; v = parents.get(v)) path.add(v);
      return path;
    };
    const pairs = options.pairs ?? allEdges(graph).map(({ source, target }) => ({ u: source, v: target }));
    const expected = pairs.map(({ u, v }) => {
      const aboveU = upwards(u);
      return { u, v, lca: [...upwards(v)].find((w) => aboveU.has(w)) ?? null };
    });
    assert.deepEqual(result.pairs, expected);
  },

  biconnected(graph, result) {
    const { blocks, articulationPoints, bridges } = plainBlocks(graph);
    assert.deepEqual(result, {
      blocks: blocks.map((block) => edgesOf(graph, block)),
      articulationPoints: articulationPoints.map((v) => graph.names[v]),
      bridges: edgesOf(graph, bridges),
    });
  },

  ears(graph, result, options) {
    assert.deepEqual(result.ears[0], ends(graph, options));
    const seen = new Set<string>(result.ears[0]);
    for (const ear of result.ears.slice(1)) {
      assert.ok(seen.has(ear[0]) && seen.has(ear.at(-1)), 'an ear must end on earlier ears');
      assert.notEqual(ear[0], ear.at(-1), 'an ear must be open');
      for (const v of ear.slice(1, -1)) assert.ok(seen.size < seen.add(v).size, 'an inner vertex must be new');
    }
    assert.equal(seen.size, graph.names.length);
    assert.deepEqual(
      result.ears.flatMap((ear: string[]) => ear.slice(1).map((v, i) => pairKey(ear[i], v))).sort(),
      allEdges(graph)
        .map(({ source, target }) => pairKey(source, target))
        .sort(),
    );
  },

  'st-numbering'(graph, { order }, options) {
    assert.deepEqual([order[0], order.at(-1)], ends(graph, options));
    assert.deepEqual(order.toSorted(), graph.names.toSorted());
    const place = new Map<string, number>(order.map((v: string, i: number) => [v, i]));
    const [hasLater, hasEarlier] = [new Set(), new Set()];
    for (const { source, target } of allEdges(graph)) {
      const [first, second] = [source, target].sort((a, b) => Number(place.get(a)) - Number(place.get(b)));
      hasLater.add(first);
      hasEarlier.add(second);
    }
    assert.deepEqual([hasLater.size, hasEarlier.size], [order.length - 1, order.length - 1]);
  },
};

export async function verified(name: string, graph: Graph, options: RunOptions = {}): Promise<Run> {
  return verifyRun(await run(algorithmNamed(name), graph, options), options);
}

/** Checks a run's result, or its reason for having none, and that it stayed within M. */
export async function verifyRun(done: Run, options: RunOptions = {}): Promise<Run> {
  const { algorithm, graph } = done;
  assert.ok(done.io.peakPrivateRecords <= done.parameters.memory);
  const cuts = algorithm.wantsBiconnected ? plainBlocks(graph).articulationPoints.map((v) => graph.names[v]) : [];
  const disconnected = algorithm.wantsBiconnected && plainComponents(graph).length > 1;
  if (cuts.length > 0 || disconnected) {
    const causes = [
      ...cuts.map((name) => `"${name}" is a cut vertex`),
      ...(disconnected ? ['it is disconnected'] : []),
    ];
    assert.ok(
      causes.some((cause) => done.failure?.includes(cause)),
      `wrong cause: ${done.failure}`,
    );
    assert.equal(done.answer, undefined);
  } else if (algorithm.name === 'shortest-paths' && graph.weights.some((weight) => weight < 0)) {
    assert.match(done.failure ?? '', /negative edge/);
  } else {
    assert.equal(done.failure, undefined);
    VERIFIERS[algorithm.name](graph, await resultOf(done), options);
  }
  return done;
}
