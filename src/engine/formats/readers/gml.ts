import { decodeHTMLStrict } from 'entities/decode';
import type { GraphBuilder } from '../builder/graph-builder';
import type { Format } from '../format';
import { plainNumber } from '../text/numbers';
import { ONLY_FIRST_GRAPH, type Source, type Span, type Token } from '../text/source';
import { quote } from '../text/messages';

/** The values of a node or an edge, by key. Those of its `graphics` have that word in front. */
type Values = Map<string, Token>;

const NOT_ATTRIBUTES = /^(?:id|key|source|target)$|^graphics /;

/** The Graph Modelling Language: nested lists of keys and values, in which `graph` holds `node`s and `edge`s. */
export const gml: Format = {
  name: 'gml',
  title: 'GML',
  extensions: ['.gml'],
  read(builder) {
    const { source } = builder;
    const next = tokensOf(source);
    /** The keys of the lists that are open. */
    const path: Token[] = [];
    const values: Values = new Map();
    let graphs = 0;
    const isInItem = (): boolean => graphs === 1 && path[0]?.text === 'graph' && /^(?:node|edge)$/.test(path[1]?.text);

    for (let key; (key = next());) {
      if (key.text === ']' && path.length > 0) {
        if (path.length === 2 && isInItem()) {
          (path[1].text === 'node' ? addNode : addEdge)(builder, values, { start: path[1].start, end: key.end });
          values.clear();
        }
        path.pop();
        continue;
      }
      if (!/^[\p{L}_]/u.test(key.text)) throw source.expected('a key', key);
      const name = key.text.toLowerCase();
      const value = next();
      if (!value) throw source.cutShort('a list');
      if (value.text === ']') throw source.error(`The key ${quote(key.text)} has no value.`, key);
      if (value.text === '[') {
        source.checkNesting(path.push({ ...key, text: name }), value);
        if (path.length === 1 && name === 'graph' && ++graphs === 2) source.notice(ONLY_FIRST_GRAPH, key);
      } else if (graphs === 1 && path.length === 1 && name === 'directed') builder.areArcs = value.text === '1';
      else if (isInItem()) {
        if (path.length === 3 && path[2].text === 'graphics') values.set(`graphics ${name}`, value);
        if (path.length !== 2) continue;
        if (values.has(name) && /^(?:id|source|target)$/.test(name)) {
          throw source.error(`${quote(name)} is given twice.`, key);
        }
        values.set(name, unquote(value));
      }
    }
    if (path.length > 0) throw source.cutShort(`the list ${quote(path[path.length - 1].text)}`);
    builder.vertices.checkAllDeclared();
  },
};

/** Strings keep their quotes, so that `"["` is not a bracket. */
function tokensOf(source: Source): () => Token | undefined {
  const token = /#.*|[[\]]|"[^"]*"?|[^\s[\]"]+/g;
  return () => {
    for (let match; (match = token.exec(source.text));) {
      const { 0: text, index: start } = match;
      const isOpen = text[0] === '"' && (text.length === 1 || !text.endsWith('"'));
      if (isOpen) throw source.cutShort('the string that opens here', { start, end: start + 1 });
      if (text[0] !== '#') return { text, start, end: token.lastIndex };
    }
    return undefined;
  };
}

function unquote(token: Token): Token {
  return token.text[0] === '"' ? { ...token, text: decodeHTMLStrict(token.text.slice(1, -1)) } : token;
}

function addNode({ source, vertices }: GraphBuilder, values: Values, at: Span): void {
  const label = values.get('label') ?? values.get('name');
  let id = values.get('id') ?? label;
  if (!id) {
    id = { ...at, text: `(node ${vertices.names.length + 1})` };
    source.noticeOnce('A node with no id was read as an isolated vertex.', at);
  }
  const vertex = vertices.declareOnce(id, at);
  vertices.label(vertex, label?.text);
  vertices.describe(vertex, () => [...values].filter(([name]) => !NOT_ATTRIBUTES.test(name)));
  const [x, y] = ['x', 'y'].map((axis) =>
    plainNumber((values.get(`graphics ${axis}`) ?? values.get(axis))?.text ?? ''),
  );
  // y grows downwards in an editor's graphics, and upwards in plain attributes.
  vertices.place(vertex, x, values.has('graphics y') ? y : 0 - y);
}

function addEdge(builder: GraphBuilder, values: Values, at: Span): void {
  const u = values.get('source');
  const v = values.get('target');
  if (!u || !v) throw builder.source.error(`This edge has no ${u ? 'target' : 'source'}.`, at);
  builder.addEdge(builder.vertices.mention(u), builder.vertices.mention(v), at);
  for (const [name, value] of values) if (!NOT_ATTRIBUTES.test(name)) builder.setAttribute(name, value);
}
