/** One sentence for each term of the panels, shown on hover. */
import { h, type Child } from './dom';

const TERMS: Readonly<Record<string, string>> = {
  Alice: 'Alice is the client: she owns the graph, holds the key, and has little memory of her own.',
  Bob: 'Bob is the server: he stores encrypted blocks, and sees only which are read and written, and when.',
  'What Bob can work out': 'The graph as Bob redraws it from the trace alone, without decrypting anything.',
  Public: 'What Bob is told before the run; an oblivious algorithm’s trace depends on nothing else.',
  V: 'V is the public bound on the number of vertices.',
  E: 'E is the public bound on the number of edges.',
  B: 'B is the number of records in one block, the unit that the server stores.',
  M: 'M is the number of records that Alice can hold in her own memory.',
  class: 'A promise about the graph that Bob may know, and that lets the edge table shrink with the vertices.',
  'I/Os': 'One I/O, or access, is the reading or writing of one block on the server.',
  reads: 'A read fetches one encrypted block from the server.',
  writes: 'A write stores one freshly encrypted block on the server.',
  bytes: 'The ciphertext that travels to and from the server.',
  'round trips': 'A round trip is one request to the server, which may carry many blocks.',
  records: 'A record is one row of a table, such as an edge.',
  Digest: 'The SHA-256 hash of the trace: equal traces have equal digests.',
  round: 'A round is a named step of the algorithm, and may have smaller ones inside it.',
  share: 'The part of all I/Os that this round takes.',
  differ: 'How many accesses of this round differ between the two traces.',
  Method: 'Whether Alice finishes in her own memory whatever fits there; both ways are oblivious.',
  'the paper’s rounds': 'Every step runs on the server’s tables, as in the paper, so that you can follow the rounds.',
  fastest: 'Alice finishes in her own memory whatever fits there, which saves I/Os and hides most rounds.',
  Format: 'How the file is read.',
  From: 'The column that has one end of each edge.',
  To: 'The column that has the other end of each edge.',
  Ends: 'The two columns that have the ends of each edge, by name or by number from 1.',
  Hashtags: 'Whether a word such as #rain is a name, or begins a comment.',
  Weight: 'The column or attribute that gives each edge its weight.',
  Direction:
    'Whether an edge goes only from its first end to its second. The paper’s algorithms take each arc for an edge.',
  Vertices:
    'A second file with a row for each vertex: it declares isolated vertices, fixes the order and gives attributes.',
  'Until finished':
    'The rounds go on until nothing changes, and Bob learns their number, rounded up to a power of two.',
  hops: 'The number of edges on a shortest path from the source.',
  distance: 'The least total weight of a path from the source.',
  rank: 'The share of its time that a random walker spends at the vertex.',
  community: 'A community is named by one of the vertices, whose label the others took on.',
  coefficient: 'Of the arcs that could join the vertex’s neighbours, the share that do.',
  Trim: 'Whether each phase of rounds works on only the lightest edges of each group, which saves I/Os on dense graphs.',
  setting: 'A public number that the algorithm asks for; Bob may know it.',
  'private input': 'A vertex that the algorithm is given, and that Bob must not learn.',
  granularity:
    'How finely Bob can tell addresses apart: a cache attack sees lines of 64 bytes, and a hostile system pages.',
  Functions: 'The functions to check, with commas between them. The traces below are those of the worst.',
  'Public bytes': 'The bytes of the input that are no secret, such as 0-15,64-95. Both ends are included.',
  Known: 'A file of findings that you have reviewed. They are listed, and do not fail the check.',
  'loads and branches': 'A branch or a call is drawn as a load of the code that it goes to.',
  stores: 'A store writes to memory.',
  Root: 'The vertex that the tree hangs from.',
  s: 's is the vertex that comes first.',
  t: 't is the vertex that comes last, a neighbour of s.',
  group: 'A group is a set of vertices that the tree has joined so far.',
  new: 'An edge that this step adds to the tree.',
  trimmed: 'An edge that this phase leaves out, since its groups have lighter ones.',
  other: 'An edge that is not in the tree.',
  'tree edge': 'An edge of the spanning tree.',
  'back edge': 'An edge that leads to a vertex which the search has reached already.',
  bridge: 'An edge whose removal would split its component.',
  'cut vertex': 'A vertex whose removal would split its component.',
  raked: 'A leaf that is folded into its parent.',
  compressed: 'A vertex with one child that is cut out of its chain.',
  ear: 'An ear is a path of new vertices whose ends lie on earlier ears.',
  lca: 'The lowest common ancestor: the deepest vertex that lies above both.',
  ancestor: 'The lowest common ancestor: the deepest vertex that lies above both.',
  preorder: 'The vertex’s place in a walk that visits each parent before its children.',
  postorder: 'The vertex’s place in a walk that visits each parent after its children.',
  depth: 'The number of edges between the vertex and its root.',
  size: 'The number of vertices in the subtree.',
  low: 'The least preorder number that the subtree reaches, by one more edge at most.',
  high: 'The greatest preorder number that the subtree reaches, by one more edge at most.',
};

const IN_TEXT =
  /(\b[VEBM](?= =)|I\/Os|the paper’s rounds|\b(?:Public|Method|Digest|Alice|class|fastest|reads|writes|round trips|records)\b)/;

export const explainTerm = (term: string): string | undefined => (Object.hasOwn(TERMS, term) ? TERMS[term] : undefined);

/** A line of figures, with its terms marked. */
export function withTerms(text: string): Child[] {
  return text
    .split(IN_TEXT)
    .map((part, i) => (i % 2 ? h('span', { class: 'term', title: explainTerm(part) }, part) : part));
}

/** What the two kinds of mark in a trace are called. */
export const namesOfOps = (isNative: boolean): Record<'reads' | 'writes', string> =>
  isNative ? { reads: 'loads and branches', writes: 'stores' } : { reads: 'reads', writes: 'writes' };
