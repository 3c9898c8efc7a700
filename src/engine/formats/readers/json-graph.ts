/** Adds the nodes and edges of JSON lists to a graph. */
import type { Node } from 'jsonc-parser';
import type { GraphBuilder } from '../builder/graph-builder';
import type { EdgeAttribute } from '../builder/edge-attribute';
import { isIndexName } from '../tables/column-names';
import { chosenEnds } from '../tables/ends';
import type { Item } from '../text/json-items';
import type { JsonList } from '../text/json-lists';
import { quote } from '../text/messages';
import { plainNumber, wholeNumber } from '../text/numbers';
import type { Token } from '../text/source';
import { edgeOf, fieldsOf, firstOf, type Fields, type JsonEdge } from './json-fields';

/** Remembers the last answer, since items of one shape are one tree. */
function perShape<T>(work: (node: Node) => T): (node: Node) => T {
  let last: { node: Node; answer: T } | undefined;
  return (node) => (last?.node === node ? last : (last = { node, answer: work(node) })).answer;
}

export class JsonGraph {
  /** The vertex of each node, in the order of the list. */
  private readonly byPosition: number[] = [];
  /** Whether the first edge has a number for its source. */
  private readonly endsAreNumbers: boolean;
  private hasIds = false;
  /** The keys that the user chose as the ends. */
  private endKeys?: string[];
  private readonly fieldsOf = perShape(fieldsOf);
  private readonly edgeOf = perShape((node) => this.findEdge(node));
  private readonly attributesOf = perShape((node) => this.findAttributes(this.edgeOf(node)?.attributes));

  constructor(
    private readonly builder: GraphBuilder,
    edges?: JsonList,
  ) {
    const [first] = edges ?? [];
    this.endsAreNumbers = first !== undefined && this.edgeOf(first.node)?.ends[0].type === 'number';
  }

  addEither(item: Item): void {
    const fields = this.fieldsOf(item.node);
    const group = fields.get('group')?.value;
    const mayBeNode = group !== 'edges' && fields.has('id') && !firstOf(fields, 'target', 'to', 'from');
    if (group === 'nodes' || (mayBeNode && !this.edgeOf(item.node))) this.addNode(item);
    else this.addEdge(item, false);
  }

  addNode({ node, key, token }: Item): void {
    const { vertices } = this.builder;
    const fields = this.fieldsOf(node);
    const at = token(node);
    const id = node.type === 'object' ? firstOf(fields, 'id', 'key') : node;
    const label = firstOf(fields, 'label', 'name');
    // Without ids, edges refer to nodes by name or, as in d3, by position.
    const named = id ?? (this.endsAreNumbers ? undefined : firstOf(fields, 'name', 'label'));
    const name = key ?? (named ? token(named) : { start: at.start, end: at.end, text: String(this.byPosition.length) });
    const vertex = vertices.declareOnce(name, at);
    this.hasIds ||= id !== undefined;
    this.byPosition.push(vertex);
    if (label) vertices.label(vertex, token(label).text);
    vertices.describe(vertex, () =>
      [...fields].flatMap(([field, value]) => (value.children || value === id ? [] : [[field, token(value)] as const])),
    );
    const [x, y] = fields.get('pos')?.children ?? [fields.get('x'), fields.get('y')];
    // y grows upwards in networkx's `pos` and among graphology's keyed nodes, and downwards in d3, vis and Cytoscape.
    const down = fields.get('pos')?.children || (fields.has('key') && !fields.has('id')) ? -1 : 1;
    if (x && y) vertices.place(vertex, plainNumber(token(x).text), down * plainNumber(token(y).text));
  }

  /** For a list under an unusual key, once the edges are read. It holds the vertices if it names all of their ends. */
  addIfVertices(list: JsonList, key: string): void {
    const { source, vertices } = this.builder;
    const before = vertices.names.length;
    if (before === 0) return;
    for (const field of ['id', 'key', 'name', 'label']) {
      const names = Array.from(list, ({ node, token }) => {
        const name = node.type === 'string' ? node : firstOf(this.fieldsOf(node), field);
        return name ? [source.keep(token(name))] : [];
      }).flat();
      if (new Set(names.flatMap(({ text }) => vertices.find(text) ?? [])).size < before) continue;
      for (const name of names) vertices.mention(name);
      if (vertices.names.length > before)
        source.notice(`Read ${quote(key)} as the vertices, of which some are on no edge.`);
      return;
    }
  }

  /** `areLinks` if the list goes by the name that d3 gives it. */
  addEdges(edges: JsonList, areLinks: boolean): void {
    const byPosition = this.hasIds && this.endsAreNumbers && this.endsArePositions(edges, areLinks);
    if (byPosition) {
      this.builder.source.notice('The ends of the edges are not ids, so read them as positions in the nodes.');
    }
    for (const item of edges) this.addEdge(item, byPosition);
  }

  /** For each vertex its neighbours: under its name in an object, or at its position in an array. */
  addNeighbours(lists: JsonList): void {
    const { source, vertices } = this.builder;
    if (lists.isArray && this.byPosition.length === 0) {
      const vertex = vertices.addRange(0, lists.bounds.length / 2, lists);
      for (let i = 0; 2 * i < lists.bounds.length; i++)
        this.byPosition.push(vertex({ start: 0, end: 0, text: String(i) }));
    }
    let position = 0;
    for (const { node, key, token } of lists) {
      const vertex = key ? vertices.mention(key) : this.byPosition[position++];
      if (vertex === undefined || !node.children) throw source.expected("a node's neighbours", token(node));
      for (const child of node.children) {
        const { name, attributes } = neighbourOf(child);
        if (!name) throw source.expected('a neighbour with an "id"', token(child));
        // A tree that is filled in again keeps the places of its values, and not of its keys.
        const at = token(child.type === 'property' ? (child.children?.[1] ?? child) : child);
        const end = child.type === 'property' ? this.keyBefore(at, name) : token(name);
        const neighbour = this.vertexOf(name, end);
        for (const fields of attributes) {
          const entry = this.builder.addEdge(vertex, neighbour, { start: Math.min(at.start, end.start), end: at.end });
          for (const [attribute, value] of this.findAttributes(fields)) attribute.set(entry, token(value));
        }
      }
    }
  }

  private keyBefore(value: Token, key: Node): Token {
    const end = this.builder.source.text.lastIndexOf('"', value.start - 1) + 1;
    return { text: key.value as string, start: end - key.length, end };
  }

  /** d3 and older networkx refer to nodes by position even where they have ids. */
  private endsArePositions(edges: JsonList, areLinks: boolean): boolean {
    const { vertices } = this.builder;
    const names = vertices.names.all();
    const hasNumericIds = names.some((name) => wholeNumber(name) >= 0);
    if ((hasNumericIds && !areLinks) || names.every((name, vertex) => name === String(vertex))) return false;
    let areAllIds = true;
    // If every position is an id too, the edges cannot show anything.
    if (this.byPosition.every((_, position) => vertices.find(String(position)) !== undefined)) return false;
    for (const { node, token } of edges) {
      for (const end of this.edgeOf(node)?.ends ?? []) {
        const { text } = token(end);
        if (end.type !== 'number' || this.byPosition[wholeNumber(text)] === undefined) return false;
        areAllIds &&= vertices.find(text) !== undefined;
      }
    }
    return !areAllIds;
  }

  private addEdge({ node, token }: Item, byPosition: boolean): void {
    const { builder } = this;
    const edge = this.edgeOf(node);
    if (!edge) {
      const needs = 'An edge needs a "source" and a "target", or a "from" and a "to".';
      throw builder.source.error(`${needs} Other keys can be chosen as the ends (--ends A,B).`, token(node));
    }
    const u = this.vertexOf(edge.ends[0], token(edge.ends[0]), byPosition);
    const v = this.vertexOf(edge.ends[1], token(edge.ends[1]), byPosition);
    const entry = builder.addEdge(u, v, token(node));
    for (const [attribute, value] of this.attributesOf(node)) attribute.set(entry, token(value));
  }

  private findEdge(node: Node): JsonEdge | undefined {
    const { builder } = this;
    const names = [...this.fieldsOf(node).keys()];
    const chosen = builder.options.ends;
    if (chosen !== undefined && node.type === 'object')
      this.endKeys ??= chosenEnds(chosen, { names, width: names.length }).map((index) => names[index]);
    const edge = edgeOf(node, this.endKeys);
    if (edge?.keys) builder.columns ??= { names, ends: [names.indexOf(edge.keys[0]), names.indexOf(edge.keys[1])] };
    return edge;
  }

  private findAttributes(fields: Fields = new Map()): [EdgeAttribute, Node][] {
    return [...fields].flatMap(([name, value]): [EdgeAttribute, Node][] => {
      const attribute = isIndexName(name) ? undefined : this.builder.weights.attribute(name);
      return attribute ? [[attribute, value]] : [];
    });
  }

  private vertexOf({ type }: Node, name: Token, byPosition = false): number {
    if (byPosition) return this.byPosition[wholeNumber(name.text)];
    if (type === 'object' || type === 'null') throw this.builder.source.expected('the id of a node', name);
    return this.builder.vertices.mention(name);
  }
}

/** `"b"`, `["b", 4]`, `{"id": "b", …}`, `"b": 4` or `"b": {…}`, with the attributes of each edge to it. */
function neighbourOf(node: Node): { name?: Node; attributes: Fields[] } {
  const [name, value] = node.children ?? [node];
  if (node.type === 'object') {
    const fields = fieldsOf(node);
    const key =
      ['id', 'node', 'to', 'target', 'vertex', 'neighbor', 'neighbour', 'name'].find((each) => fields.has(each)) ?? '';
    const id = fields.get(key);
    fields.delete(key);
    return { name: id, attributes: [fields] };
  }
  if (value?.type !== 'object') return { name, attributes: [new Map(value ? [['weight', value]] : [])] };
  // networkx numbers the parallel edges of a multigraph.
  const edges = value.children?.map(({ children = [] }) => children) ?? [];
  const areNumbered =
    edges.length > 0 && edges.every(([key, edge]) => wholeNumber(key.value) >= 0 && edge.type === 'object');
  return { name, attributes: areNumbered ? edges.map(([, edge]) => fieldsOf(edge)) : [fieldsOf(value)] };
}
