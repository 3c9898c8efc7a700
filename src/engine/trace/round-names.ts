import type { Round } from './trace';

/** Every kind of round, with the sentence that the panels and hovers show for it. */
const EXPLANATIONS = {
  upload: 'Alice encrypts her input, padded to its public size, and sends it to Bob.',
  download: 'Alice reads the result at its padded length, so its true size stays private.',
  load: 'Alice copies the stored edges into a table of this run, under its own key.',
  'look up': 'Alice reads all the stored names, so Bob cannot tell which ones she wants, or whether she wants any.',
  arrange: 'The result is put in the order and the form in which it will be written, still on the server.',
  'name vertices': 'Requests for names are sorted in among the stored names, and then back into their own order.',
  scan: 'Alice reads a table from end to end and writes one row, real or dummy, for each row that she reads.',
  sort: 'An oblivious sort: the blocks that it touches depend on the length of the table alone.',
  'deal runs': 'Each memory-load is sorted in private and dealt round-robin into equal parts.',
  'merge parts': 'The same part of every run is merged in private memory.',
  interleave:
    'The merged parts are read side by side, and a sliding window puts the last rows in place. It can run within the next sort.',
  join: 'Every row looks up another table, in such a way that Bob cannot tell which rows matched.',
  group: 'Rows are gathered by key into a table that has one row for every possible key.',
  'link edges': 'The edges are written once, in the form that every later round only reads.',
  send: 'Each vertex’s value goes along its edges, in such a way that Bob cannot tell from where to where.',
  triangles: 'A memory-load of edges is held, and all neighbours of all vertices are scanned past it.',
  attributes: 'The attributes that were asked for are put in a table.',
  step: 'One round of the algorithm, which takes as long whether or not anything changes.',
  'last check': 'One more round, whose result is dropped, shows in private whether anything would still change.',
  'fill oram': 'The rows go into an ORAM: one by one along random paths, or as they are if it is to be scanned.',
  'read oram': 'Every row of an ORAM is copied into a table.',
  'follow paths': 'Pointers are followed to their ends, one memory-load of targets at a time.',

  'euler tour': 'Each tree becomes a cycle of arcs, whose order gives what a depth-first search would.',
  'link arcs': 'Arcs are sorted by vertex, so that each learns which arc follows it in the tour.',
  'rank list': 'Every node of a linked list learns its position, without the list ever being walked.',
  splice: 'Secret coins pick a public number of nodes to splice out of the list.',
  'pointer jumping': 'Each node adopts the successor of its successor until it has seen its whole cycle.',
  unsplice: 'The nodes that were spliced out get their positions from their successors.',
  'root forest': 'The Euler tour gives each vertex its parent, preorder number and subtree size.',
  'rake and compress': 'All leaves and all chains of one-child vertices go, which at least halves the tree.',
  'bottom-up': 'Values flow from the leaves to the root through the levels of the contraction.',
  'top-down': 'Values flow from the root to the leaves through the levels of the contraction.',
  'low and high': 'Each subtree learns the least and greatest preorder numbers that it reaches by one non-tree edge.',
  inlabels: 'Each vertex gets two labels, from which a common ancestor follows by arithmetic on bits.',
  queries: 'All pairs look up their labels together, and then their ancestors.',

  'check promise': 'Alice checks in private that the graph is as sparse as its public class says.',
  'order edges': 'Edges are sorted by weight once, so that from here on the lighter edge is the earlier one.',
  'spanning forest': 'Groups of vertices merge along their lightest edges until no edge joins two groups.',
  phase: 'Several cheap rounds run on the lightest few edges of each group, before all edges are updated once.',
  round: 'One Borůvka round: at most half of the unfinished groups survive it.',
  trim: 'Each group keeps its α lightest edges, and remembers the lightest one that it dropped.',
  select: 'Each group picks the lightest edge that leaves it.',
  contract: 'Groups that picked edges to one another merge, and take a common label.',
  cleanup: 'Edges take the labels of the merged groups; loops and parallel edges are dropped where it pays.',
  finish: 'The remaining groups fill only a few memory-loads, so a few scans with a union-find complete the forest.',
  sweep: 'One scan of the edges, lightest first, merges away as many groups as private memory holds.',
  collect: 'The edges picked in all rounds are gathered into one table.',
  'label components': 'Each vertex learns the name of its tree.',
  'auxiliary graph': 'Tree edges that lie on a common cycle are linked in a second graph.',
  'label edges': 'Each edge takes its component in the auxiliary graph as its biconnected component.',
  'number edges': 'Non-tree edges are put in an order under which every ear is open.',
  masters: 'Each tree edge joins the ear of the first non-tree edge whose cycle covers it.',
  'line up ears': 'The ears are sorted into their order, each from one end to the other.',
  orient: 'Each ear takes its direction from its hinge, an earlier ear.',
  'number vertices': 'An in-order walk of the anchor tree, done with prefix sums, numbers the vertices from s to t.',

  'union-find': 'Each edge follows parent pointers on the server, so the blocks touched reveal the graph.',
  'oram union-find': 'Each entry is fetched along a random path of the ORAM tree, and every edge fetches equally many.',
  'adjacency lists': 'The arcs are sorted by vertex, and each vertex learns where its own begin.',
  'depth-first search': 'The search follows edges from list to list, so the blocks touched reveal the graph.',
  shuffle: 'The arcs are sorted by secret random keys, so that their places mean nothing to Bob.',
  walk: 'The tour is followed arc by arc. Bob sees each arc read once, in a uniformly random order.',
  'adjacency matrix': 'The edges are spread over a V × V matrix whose rows and columns are secretly shuffled.',
  'grow tree': 'Each step reads the row of the nearest vertex, which to Bob is a random row that was not read before.',
} as const;

export type RoundKind = keyof typeof EXPLANATIONS;
export type RoundName = RoundKind | `${RoundKind} ${number}`;

/** Empty for a round that a user's algorithm named. */
export function explain(name: string): string {
  const kind = name.replace(/ \d+$/, '');
  return Object.hasOwn(EXPLANATIONS, kind) ? EXPLANATIONS[kind as RoundKind] : '';
}

/** For example `spanning forest › round 2 › contract`. */
export function pathOf(rounds: readonly Round[], index: number): string {
  const names: string[] = [];
  for (let at = index; at >= 0; at = rounds[at].parent) names.unshift(rounds[at].name);
  return names.join(' › ');
}
