import { UserError } from '../base/errors';

/** A public promise about the graph. `minor-closed:C` says that each minor with n vertices has at most C·n edges. */
export type GraphClass = 'any' | 'tree' | 'planar' | `minor-closed:${number}`;

export function parseGraphClass(typed: string): GraphClass {
  const text = typed.toLowerCase();
  if (text === 'any' || text === 'tree' || text === 'planar') return text;
  const density = Number(/^minor-closed:(\d+(?:\.\d+)?)$/.exec(text)?.[1]);
  if (density >= 1) return `minor-closed:${density}`;
  throw new UserError(`The class must be any, tree, planar or minor-closed:C with C at least 1, not "${typed}".`);
}

/** The most edges, parallel ones aside, that a graph of the class has on so many vertices. */
export function maxEdges(graphClass: GraphClass, vertices: number): number {
  const complete = (vertices * Math.max(0, vertices - 1)) / 2;
  if (graphClass === 'any' || vertices < 3) return complete;
  if (graphClass === 'tree') return vertices - 1;
  if (graphClass === 'planar') return 3 * vertices - 6;
  return Math.min(complete, Math.floor(Number(graphClass.split(':')[1]) * vertices));
}

export function tooDense(graphClass: GraphClass): string {
  return `The graph is not in the class "${graphClass}": it, or a contraction of it, has too many edges.`;
}
