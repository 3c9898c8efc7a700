import type { GraphBuilder } from '../builder/graph-builder';
import type { DocumentFormat, LineFormat } from '../format';
import { nestedListTable } from '../tables/bracket-rows';
import { findEnds } from '../tables/column-names';
import { matrixLayouts } from '../tables/matrix-layout';
import { ItemParser } from '../text/json-items';
import { findLists, respell, syntaxError, type JsonList } from '../text/json-lists';
import { wholeLines } from '../text/line-scanner';
import { isNumeric } from '../text/numbers';
import { ONLY_FIRST_GRAPH, type Source } from '../text/source';
import { readSquare } from './adjacency-matrix';
import { JsonGraph } from './json-graph';
import { fieldsOf, firstOf } from './json-fields';

const NODES = /^(?:nodes|vertices)$/i;
const EDGES = /^(?:edges|links|arcs|relationships|rels|connections|adjacency)$/i;
/** Cytoscape mixes nodes and edges in one array, under this key or as the whole document. */
const MIXED = /^(?:elements|)$/;
/** A matrix, or each vertex's neighbours. */
const ADJACENCY =
  /^(?:|graph|data|adj|neighbou?rs|distances|weights|(?:adj|adjacency|distance|weight)?_?(?:list|matrix)?)$/i;
const NAMES = /^(?:nodes|vertices|labels|names|columns|cities)$/i;
const SAMPLE_ITEMS = 200;

/** Lists of nodes and edges, as d3, networkx and others write them; a matrix; or each vertex's neighbours. */
export const json: DocumentFormat = {
  name: 'json',
  title: 'JSON',
  extensions: ['.json', '.cyjs'],
  read(builder) {
    const { source } = builder;
    const lists = findLists(source, (key) => [NODES, EDGES, MIXED, ADJACENCY, NAMES].some((kind) => kind.test(key)));
    lists.sort((a, b) => a.path.length - b.path.length);
    if (readNodesAndEdges(builder, lists) || readAdjacency(builder, lists) || readOneList(builder, lists)) return;
    const areColumns = findEnds(lists[0]?.keys.map(({ text }) => text) ?? [])?.certain;
    const hint = areColumns
      ? ' It has a list for each column, where pandas writes one of edges with orient="records".'
      : '';
    throw source.error(`This JSON file has no list of "edges" or "links".${hint}`);
  },
};

/** An edge or a node on each line. */
export const jsonLines: LineFormat = {
  name: 'jsonl',
  title: 'JSON Lines',
  extensions: ['.jsonl', '.ndjson'],
  readLines(builder) {
    const { source } = builder;
    const graph = new JsonGraph(builder);
    const lines = wholeLines(source, /^(?:#|\/\/)/);
    return source.eachPart(() => {
      const text = respell(source.text);
      const parser = new ItemParser(source.text, text);
      return lines.inView(({ start, end }) => {
        const item = parser.parse(start, end);
        if (!item) throw syntaxError(source, text.slice(start, end), start, start);
        graph.addEither(item);
        source.marks?.add('other', { start, end });
        return undefined;
      });
    });
  },
};

const keyOf = ({ path }: JsonList): string => String(path.at(-1) ?? '');
const parentOf = ({ path }: JsonList): string => JSON.stringify(path.slice(0, -1));
const ownerOf = (list: JsonList, lists: JsonList[]): JsonList | undefined =>
  lists.find(({ path }) => JSON.stringify(path) === parentOf(list));
const beside = (list: JsonList, lists: JsonList[], key: RegExp): JsonList[] =>
  lists.filter((each) => key.test(keyOf(each)) && each.path.length > 0 && parentOf(each) === parentOf(list));

/** The shallowest list of edges, and the list of nodes beside it. */
function readNodesAndEdges(builder: GraphBuilder, lists: JsonList[]): boolean {
  const { source } = builder;
  const edgeLists = lists.filter((list) => EDGES.test(keyOf(list)));
  const [first] = edgeLists;
  if (!first) return false;
  const siblings = beside(first, lists, EDGES);
  const [edges = first, other] = siblings.filter(({ bounds }) => bounds.length > 0);
  if (other) source.notice(`Read "${keyOf(edges)}" as the edges, and ignored "${keyOf(other)}".`);
  if (edgeLists[siblings.length]?.path.length === first.path.length) source.notice(ONLY_FIRST_GRAPH);
  builder.areArcs = keyOf(edges).toLowerCase() === 'arcs' || saysDirected(source, ownerOf(first, lists)) || undefined;
  const isAdjacency = keyOf(edges).toLowerCase() === 'adjacency';
  if (isAdjacency && readMatrix(builder, edges, lists)) return true;
  const graph = new JsonGraph(builder, isAdjacency ? undefined : edges);
  const [nodes] = beside(first, lists, NODES);
  for (const item of nodes ?? []) graph.addNode(item);
  if (isAdjacency) graph.addNeighbours(edges);
  else graph.addEdges(edges, keyOf(edges) === 'links');
  builder.vertices.checkAllDeclared();
  if (!nodes) for (const list of leftOver(source, first, lists)) graph.addIfVertices(list, keyOf(list));
  return true;
}

/** As networkx and the JSON Graph Format say it, or graphology. */
function saysDirected({ text }: Source, owner: JsonList | undefined): boolean {
  const says = (key: string, value: RegExp): boolean =>
    owner?.keys.some((each) => each.text === key && value.test(text.slice(each.end, each.end + 200))) === true;
  return says('directed', /^\s*:\s*true/i) || says('options', /^\s*:\s*\{[^}]*"type"\s*:\s*"directed"/);
}

/** The other arrays beside the edges. Finding them takes a second walk, so that is made only if there are any. */
function leftOver(source: Source, edges: JsonList, lists: JsonList[]): JsonList[] {
  const keys = (ownerOf(edges, lists)?.keys ?? [])
    .filter(({ text, end }) => !EDGES.test(text) && /^\s*:\s*\[/.test(source.text.slice(end, end + 100)))
    .map(({ text }) => text);
  const found = keys.length > 0 ? findLists(source, (key) => keys.includes(key)) : [];
  return beside(edges, found, /./);
}

function readAdjacency(builder: GraphBuilder, lists: JsonList[]): boolean {
  return lists
    .filter((list) => ADJACENCY.test(keyOf(list)))
    .toReversed()
    .some((list) => {
      if (readMatrix(builder, list, lists)) return true;
      if (!listsNeighbours(builder.source, list)) return false;
      new JsonGraph(builder).addNeighbours(list);
      return true;
    });
}

/** A whole document of three triples is a list of edges here. Detection tells whether it is likelier a matrix. */
function readMatrix(builder: GraphBuilder, list: JsonList, lists: JsonList[]): boolean {
  const { source } = builder;
  if (!/^\[\s*\[\s*[^\s{[\]]/.test(source.text.slice(list.start, list.start + 1000))) return false;
  const layout = matrixLayouts(nestedListTable(source, list)).find(({ isSquare }) => isSquare);
  if (!layout || (layout.width === 3 && list.path.length === 0 && !layout.top)) return false;
  const names = Array.from(beside(list, lists, NAMES)[0] ?? [], ({ node, token }) =>
    token(firstOf(fieldsOf(node), 'id', 'name', 'label') ?? node),
  );
  if (names.length > 0 && names.length !== layout.width)
    throw source.error(`There are ${names.length} names for a matrix of ${layout.width} columns.`, names[0]);
  source.notice('Read the lists as an adjacency matrix, in which 0 and null are no edge.');
  readSquare(builder, layout, names.length > 0 ? names : undefined);
  return true;
}

/** Whether the values are all arrays or all objects, and name one another. */
function listsNeighbours(source: Source, list: JsonList): boolean {
  const keys = list.keys.map(({ text }) => text);
  const [types, lengths, names] = [new Set<string>(), new Set<number>(), [] as string[]];
  let count = 0;
  for (const { node, token } of list) {
    types.add(node.type);
    lengths.add(node.children?.length ?? 0);
    for (const child of node.children ?? []) {
      const [name = child, value] = child.type === 'object' ? [...fieldsOf(child).values()] : (child.children ?? []);
      if (child.type === 'property' && !/object|null/.test(value.type) && !isNumeric(token(value).text)) return false;
      if (list.isArray && child.type !== 'number') return false;
      names.push(name.type === 'string' ? (name.value as string) : token(name).text);
    }
    if (++count === SAMPLE_ITEMS) break;
  }
  if (types.size !== 1 || !(types.has('array') || types.has('object')) || names.length === 0) return false;
  if (list.isArray) {
    // Pairs and triples are edges.
    const isRagged = lengths.size > 1 && [...lengths].some((length) => length < 2 || length > 3);
    const areIndices = names.every((name) => /^\d+$/.test(name) && 2 * Number(name) < list.bounds.length);
    if (!isRagged || !areIndices) return false;
    source.notice('Read each list as the neighbours of a vertex, numbered from 0.');
    return true;
  }
  const isKey = new Set(keys);
  if (findEnds(keys)?.certain || keys.some((key) => NODES.test(key))) return false;
  if (names.some((name) => isKey.has(name))) return true;
  if (list.path.length > 0 && !/adj|neighbo/i.test(keyOf(list))) return false;
  source.notice('Read each key as a vertex with its neighbours, though none of those has a key of its own.');
  return true;
}

/** A bare list of edges or of Cytoscape's elements, or nodes with nothing beside them that could be edges. */
function readOneList(builder: GraphBuilder, lists: JsonList[]): boolean {
  const graph = new JsonGraph(builder);
  const mixed = lists.find((list) => list.isArray && MIXED.test(keyOf(list)));
  const nodes = lists.find((list) => NODES.test(keyOf(list)));
  const parent = nodes && ownerOf(nodes, lists);
  if (mixed) for (const item of mixed) graph.addEither(item);
  else if (nodes && parent?.keys.length === 1) for (const item of nodes) graph.addNode(item);
  else return false;
  builder.vertices.checkAllDeclared();
  return true;
}
