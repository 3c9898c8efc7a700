import type { GraphBuilder } from '../builder/graph-builder';
import { NumberList } from '../builder/number-list';
import type { Format } from '../format';
import { HELD_LIMITS } from '../limits';
import { DotLexer, type DotToken } from '../text/dot-lexer';
import { plainNumber } from '../text/numbers';
import { ONLY_FIRST_GRAPH, type Span } from '../text/source';

/** The language of Graphviz. The parser's methods follow its grammar. */
export const dot: Format = {
  name: 'dot',
  title: 'Graphviz DOT',
  extensions: ['.dot', '.gv'],
  read(builder) {
    builder.weights.fallback = { name: 'label', when: 'if-all-numbers' };
    new DotParser(builder).graph();
  },
};

type Attributes = ReadonlyMap<string, DotToken>;

const NO_ATTRIBUTES: Attributes = new Map();

/** The graph or a subgraph. A named subgraph may be opened again, and goes on where it left off. */
interface Scope {
  /** What `edge [...]` has set here, which overrides what is inherited. */
  ownDefaults: Attributes;
  subgraphs?: Map<string, Scope>;
  /** Its vertices are gathered only if it is an end of an edge; until then they are runs of the parser's mentions. */
  members?: Set<number>;
  readonly runs: [number, number][];
}

/** One side of an edge operator. */
interface Operand extends Span {
  readonly nodes: number[] | Scope;
}

class DotParser {
  private readonly lexer: DotLexer;
  private readonly mentions = new NumberList(Int32Array);
  private isDirected = false;
  /** In a strict graph, the entry of each pair of ends: naming the pair again only sets attributes. */
  private strictEntries?: Map<number, number>;
  private pairsNamed = 0;

  constructor(private readonly builder: GraphBuilder) {
    this.lexer = new DotLexer(builder.source);
  }

  graph(): void {
    const { lexer } = this;
    if (lexer.takeIf('strict')) this.strictEntries = new Map();
    this.isDirected = lexer.takeIf('digraph') !== undefined;
    if (!this.isDirected) this.expect('graph', '"graph" or "digraph"');
    lexer.takeIfId();
    this.block({ ownDefaults: NO_ATTRIBUTES, runs: [] }, NO_ATTRIBUTES, 1);
    lexer.takeIf(';');
    if (/^(?:strict|graph|digraph)$/.test(lexer.token.kind)) this.builder.source.notice(ONLY_FIRST_GRAPH, lexer.token);
    else this.expect('end', 'the end of the file');
  }

  private block(scope: Scope, inherited: Attributes, depth: number): void {
    const { lexer } = this;
    this.builder.source.checkNesting(depth, this.expect('{'));
    const firstMention = this.mentions.length;
    let defaults = merge(inherited, scope.ownDefaults);
    while (!lexer.takeIf('}')) {
      if (lexer.takeIf(';')) continue;
      const keyword = lexer.takeIf('edge') ?? lexer.takeIf('node') ?? lexer.takeIf('graph');
      if (!keyword) {
        this.statement(scope, defaults, depth);
        continue;
      }
      if (lexer.token.kind !== '[') throw lexer.unexpected(`"[" after the keyword "${keyword.kind}"`);
      const attributes = this.attributeLists();
      if (keyword.kind !== 'edge') continue;
      scope.ownDefaults = merge(scope.ownDefaults, this.worthKeeping(attributes));
      defaults = merge(inherited, scope.ownDefaults);
    }
    scope.runs.push([firstMention, this.mentions.length]);
  }

  /** `name = value`, or operands joined by edge operators: a node or a subgraph if there is only one. */
  private statement(scope: Scope, defaults: Attributes, depth: number): void {
    const { lexer } = this;
    const id = lexer.takeIfId();
    if (id && lexer.takeIf('=')) {
      this.id('a value');
      return;
    }
    const operands = [id ? this.nodeList(id) : this.subgraph(scope, defaults, depth)];
    while (lexer.takeIf('edgeop')) {
      const next = lexer.takeIfId();
      operands.push(next ? this.nodeList(next) : this.subgraph(scope, defaults, depth));
    }
    const attributes = this.attributeLists();
    const [{ nodes, start }] = operands;
    if (operands.length > 1) this.addEdges(operands, defaults, this.worthKeeping(attributes));
    else if (Array.isArray(nodes)) this.describe(nodes, attributes, { start, end: lexer.takenEnd });
  }

  private nodeList(first: DotToken): Operand {
    const { lexer } = this;
    const nodes = [];
    for (let id: DotToken | undefined = first; id; id = lexer.takeIf(',') && this.id('a name')) {
      const vertex = this.builder.vertices.mention(id);
      nodes.push(vertex);
      this.mentions.push(vertex);
      while (lexer.takeIf(':')) this.id('a port');
    }
    return { nodes, start: first.start, end: lexer.takenEnd };
  }

  private subgraph(parent: Scope, defaults: Attributes, depth: number): Operand {
    const { lexer } = this;
    const { start, kind } = lexer.token;
    if (kind !== 'subgraph' && kind !== '{') throw lexer.unexpected('a name or a subgraph');
    const name = lexer.takeIf('subgraph') && lexer.takeIfId()?.text;
    const known = name === undefined ? undefined : parent.subgraphs?.get(name);
    const scope = known ?? { ownDefaults: NO_ATTRIBUTES, runs: [] };
    if (name !== undefined) (parent.subgraphs ??= new Map()).set(name, scope);
    if (name === undefined || lexer.token.kind === '{') this.block(scope, defaults, depth + 1);
    return { nodes: scope, start, end: lexer.takenEnd };
  }

  private attributeLists(): Attributes {
    const { lexer } = this;
    if (lexer.token.kind !== '[') return NO_ATTRIBUTES;
    const attributes = new Map<string, DotToken>();
    while (lexer.takeIf('[')) {
      while (!lexer.takeIf(']')) {
        const name = this.id('an attribute or "]"').text;
        if (lexer.takeIf('=')) attributes.set(name, this.id('a value'));
        if (!lexer.takeIf(',')) lexer.takeIf(';');
      }
    }
    return attributes;
  }

  private addEdges(operands: Operand[], defaults: Attributes, attributes: Attributes): void {
    const all = merge(defaults, attributes);
    for (let i = 1; i < operands.length; i++) {
      const tails = this.membersOf(operands[i - 1]);
      const heads = this.membersOf(operands[i]);
      const at = { start: operands[i - 1].start, end: i + 1 < operands.length ? operands[i].end : this.lexer.takenEnd };
      const pairs = sizeOf(tails) * sizeOf(heads);
      this.builder.checkCount(pairs, at);
      this.builder.checkEntries((this.pairsNamed += pairs), at);
      if (pairs > 0) for (const tail of tails) for (const head of heads) this.addEdge(tail, head, at, all, attributes);
    }
  }

  private addEdge(tail: number, head: number, at: Span, all: Attributes, explicit: Attributes): void {
    const { builder, strictEntries } = this;
    const pair =
      this.isDirected || tail < head ? tail * HELD_LIMITS.vertices + head : head * HELD_LIMITS.vertices + tail;
    const known = strictEntries?.get(pair);
    const entry =
      known ?? builder.addEdge(tail, head, at, this.isDirected && !/^(?:both|none)$/.test(all.get('dir')?.text ?? ''));
    if (strictEntries) builder.checkCount(strictEntries.set(pair, entry).size, at);
    for (const [name, value] of known === undefined ? all : explicit) {
      // Graphviz writes "" for an attribute that is not set.
      if (value.text !== '') builder.weights.attribute(name)?.set(entry, value);
    }
  }

  private membersOf({ nodes }: Operand): number[] | Set<number> {
    if (Array.isArray(nodes)) return nodes;
    const members = (nodes.members ??= new Set());
    for (const [from, to] of nodes.runs.splice(0)) for (let i = from; i < to; i++) members.add(this.mentions.get(i));
    return members;
  }

  private describe(nodes: number[], attributes: Attributes, at: Span): void {
    const { vertices } = this.builder;
    const label = attributes.get('label');
    const [x = NaN, y = NaN] = attributes.get('pos')?.text.split(/[,!]/).map(plainNumber) ?? [];
    const isPlain = label?.kind === 'id' && !label.text.includes('\\N');
    const text = isPlain ? label.text.replace(/\\[nlr]/g, ' ').trim() : undefined;
    for (const vertex of nodes) {
      vertices.declare(vertex, at);
      vertices.label(vertex, text);
      vertices.describe(vertex, () => [...attributes].filter(([name]) => name !== 'pos'));
      vertices.place(vertex, x, 0 - y); // Graphviz's y grows upwards
    }
  }

  /** Keyed in lower case, as weights are. */
  private worthKeeping(attributes: Attributes): Attributes {
    if (attributes.size === 0) return attributes;
    const kept = new Map<string, DotToken>();
    for (const [name, value] of attributes) {
      if (this.builder.weights.attribute(name)) kept.set(name.toLowerCase(), value);
    }
    return kept;
  }

  private id(wanted: string): DotToken {
    return this.lexer.takeIfId() ?? this.expect('id', wanted);
  }

  private expect(kind: string, wanted = `"${kind}"`): DotToken {
    const token = this.lexer.takeIf(kind);
    if (!token) throw this.lexer.unexpected(wanted);
    return token;
  }
}

function merge(defaults: Attributes, overrides: Attributes): Attributes {
  if (defaults.size === 0) return overrides;
  return overrides.size === 0 ? defaults : new Map([...defaults, ...overrides]);
}

function sizeOf(members: number[] | Set<number>): number {
  return Array.isArray(members) ? members.length : members.size;
}
