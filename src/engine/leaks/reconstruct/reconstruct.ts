/** What the server can work out about the graph, from its own view of a run and nothing else. */
import { UserError } from '../../base/errors';
import { count, counted } from '../../base/wording';
import { natureOf } from '../../catalog/catalog';
import type { SavedTrace } from '../../trace/otrace';
import type { BobsView, LearnedEdge } from './bobs-view';
import { edgesFromDfs } from './from-dfs';
import { edgesFromKruskal } from './from-kruskal';

export interface Reconstruction {
  /** Bob's numbers run from 0 to one less than this. */
  readonly size: number;
  /**
   * What a number stands for: the vertex at that place in the file, the vertex that the search reached at that turn, or
   * a block with B vertices in it that Bob cannot tell apart.
   */
  readonly naming: 'place' | 'turn' | 'block';
  /** In the order in which he learns them. He makes no guesses. */
  readonly edges: readonly LearnedEdge[];
  readonly summary: string;
}

const NOTHING = {
  oblivious:
    'Bob works out nothing. The algorithm is oblivious: every graph with these public parameters leaves this very trace.',
  randomised:
    'Bob works out nothing. The algorithm is randomised: secret coins decide its accesses, and this trace is as likely for any other graph with these public parameters.',
  unknown:
    'We have no way to read a graph off this algorithm’s trace. That does not show that there is none: check it for leaks.',
};

export function bobsViewOf({ algorithm, parameters, trace, recording }: SavedTrace): BobsView {
  if (recording) throw new UserError('This is the trace of a native program, which has no graph to work out.');
  const [vertices, block] = [parameters.vertices, parameters.block].map(Number);
  if (![vertices, block].every((value) => Number.isInteger(value) && value > 0))
    throw new UserError('The saved trace is damaged: it lacks its public parameters.');
  return { algorithm, vertices, block, events: trace.events };
}

export function reconstruct(view: BobsView): Reconstruction {
  if (view.algorithm === 'dfs') return ofDfs(view);
  if (view.algorithm === 'kruskal') return ofKruskal(view);
  const nature = natureOf(view.algorithm);
  return { size: view.vertices, naming: 'place', edges: [], summary: NOTHING[nature === 'leaky' ? 'unknown' : nature] };
}

function ofDfs(view: BobsView): Reconstruction {
  const { vertices, block } = view;
  const edges = edgesFromDfs(view);
  const how =
    block === 1
      ? 'Each block holds one vertex, so he sees the search go along every edge.'
      : `He follows the search from block to block. That gives him its whole tree, and each other edge whose ends can be only one pair of the ${count(block)} vertices in a block.`;
  return {
    size: vertices,
    naming: block === 1 ? 'place' : 'turn',
    edges,
    summary: `Bob ends up with ${counted(edges.length, 'edge')}. ${how}`,
  };
}

function ofKruskal(view: BobsView): Reconstruction {
  const { vertices, block } = view;
  const { edges, unions } = edgesFromKruskal(view);
  const tree = `${count(unions)} ${unions === 1 ? 'edge joins' : 'edges join'} the tree`;
  if (block === 1) {
    const how = `Each block holds one vertex, so he sees both ends of every edge, lightest first, and which ${tree}.`;
    return {
      size: vertices,
      naming: 'place',
      edges,
      summary: `Bob ends up with ${counted(edges.length, 'edge')}. ${how}`,
    };
  }
  return {
    size: Math.ceil(vertices / block),
    naming: 'block',
    edges,
    summary:
      `Bob cannot tell the ${count(block)} vertices of a block apart, but for ${counted(edges.length, 'edge')} he knows the blocks of both ends. ` +
      `He also sees that ${tree}, and when. With B = 1 he would have every edge.`,
  };
}
