import type { Graph } from '../base/graph';
import type { GraphFile } from './graph-file';

/** The graph as people know it. */
export function labelledGraph({ graph, labels }: GraphFile): Graph {
  return labels ? { ...graph, labels: shownLabels(graph.names, labels) } : graph;
}

/** A label that several vertices share gets each one's id after it. */
export function shownLabels(names: readonly string[], labels: NonNullable<GraphFile['labels']>): string[] {
  const wanted = names.map((name, vertex) => labels[vertex] ?? name);
  const uses = new Map<string, number>();
  for (const label of wanted) uses.set(label, (uses.get(label) ?? 0) + 1);
  const isClear = (label: string, vertex: number): boolean => uses.get(label) === 1 || labels[vertex] === undefined;
  return wanted.map((label, vertex) => (isClear(label, vertex) ? label : `${label} (${names[vertex]})`));
}
