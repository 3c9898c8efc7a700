// Textbook algorithms on plain arrays. They share nothing with the engine, which is tested against them.
import type { Graph } from '../../src/engine/base/graph';

const edgeIds = (graph: Graph) => Array.from(graph.sources.keys());

function unionFind(size: number) {
  const parent = Array.from({ length: size }, (_, v) => v);
  const find = (v: number) => {
    while (parent[v] !== v) v = parent[v] = parent[parent[v]];
    return v;
  };
  const union = (u: number, v: number) => {
    const [a, b] = [find(u), find(v)];
    parent[a] = b;
    return a !== b;
  };
  return { find, union };
}

/** Kruskal, with ties broken by edge number. Returns the forest's edge numbers in ascending order. */
export function plainForest(graph: Graph): number[] {
  const { union } = unionFind(graph.names.length);
  return edgeIds(graph)
    .sort((a, b) => graph.weights[a] - graph.weights[b] || a - b)
    .filter((e) => union(graph.sources[e], graph.targets[e]))
    .sort((a, b) => a - b);
}

/** Each in ascending order, and ordered by least vertex. */
export function plainComponents(graph: Graph): number[][] {
  const { find, union } = unionFind(graph.names.length);
  for (const e of edgeIds(graph)) union(graph.sources[e], graph.targets[e]);
  const members = new Map<number, number[]>();
  for (const v of graph.names.keys()) {
    if (!members.has(find(v))) members.set(find(v), []);
    members.get(find(v))?.push(v);
  }
  return [...members.values()];
}

/** Hopcroft and Tarjan's depth-first search. Blocks are lists of edge numbers; everything is in ascending order. */
export function plainBlocks(graph: Graph) {
  const incident: number[][] = graph.names.map(() => []);
  for (const e of edgeIds(graph)) for (const v of [graph.sources[e], graph.targets[e]]) incident[v].push(e);
  const order = graph.names.map(() => 0);
  const low = graph.names.map(() => 0);
  const blocks: number[][] = [];
  const open: number[] = [];
  let clock = 0;
  for (const root of graph.names.keys()) {
    if (order[root]) continue;
    order[root] = low[root] = ++clock;
    const stack = [{ v: root, via: -1, next: 0 }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next < incident[top.v].length) {
        const e = incident[top.v][top.next++];
        const w = graph.sources[e] + graph.targets[e] - top.v;
        if (e === top.via || order[w] > order[top.v]) continue;
        open.push(e);
        if (order[w]) low[top.v] = Math.min(low[top.v], order[w]);
        else {
          order[w] = low[w] = ++clock;
          stack.push({ v: w, via: e, next: 0 });
        }
        continue;
      }
      stack.pop();
      const parent = stack.at(-1)?.v;
      if (parent === undefined) continue;
      low[parent] = Math.min(low[parent], low[top.v]);
      if (low[top.v] >= order[parent]) blocks.push(open.splice(open.lastIndexOf(top.via)).sort((a, b) => a - b));
    }
  }
  blocks.sort((a, b) => a[0] - b[0]);
  const blocksAt = graph.names.map(() => 0);
  for (const block of blocks) {
    for (const v of new Set(block.flatMap((e) => [graph.sources[e], graph.targets[e]]))) blocksAt[v]++;
  }
  return {
    blocks,
    articulationPoints: [...graph.names.keys()].filter((v) => blocksAt[v] > 1),
    bridges: blocks.filter((block) => block.length === 1).flat(),
  };
}
