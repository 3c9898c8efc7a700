import type { GraphBuilder } from '../builder/graph-builder';
import type { VertexLookup } from '../builder/vertices';

/** `sym`, `asym` or `bip`, if the text begins with KONECT's comment, as in `% sym unweighted`. */
export function konectKind(text: string): string | undefined {
  return /^\ufeff?% *(sym|asym|bip)\b/.exec(text)?.[1];
}

/** KONECT numbers each side of a bipartite graph from 1, so `1 1` joins two vertices. */
export function konectSides({ source, vertices }: GraphBuilder): [VertexLookup, VertexLookup] {
  source.notice('The graph is bipartite and numbers each side from 1. Named its vertices L1, L2, … and R1, R2, …');
  const side =
    (prefix: string): VertexLookup =>
    (name) =>
      vertices.mention({ start: name.start, end: name.end, text: prefix + name.text });
  return [side('L'), side('R')];
}
