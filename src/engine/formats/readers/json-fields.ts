import type { Node } from 'jsonc-parser';
import { findEnds } from '../tables/column-names';

/** Objects in which Cytoscape, graphology and others keep an item's fields. */
const WRAPPERS = new Set(['data', 'attributes', 'metadata', 'properties', 'position']);
const USUAL_ENDS = [
  ['source', 'target'],
  ['from', 'to'],
];

/** The fields of a node or an edge, by name. */
export type Fields = Map<string, Node>;

/** An item's own fields, and those in its wrappers where the names do not clash. */
export function fieldsOf(node: Node): Fields {
  const fields: Fields = new Map();
  if (node.type !== 'object') return fields;
  const wrappers = [];
  for (const { children: [key, value] = [] } of node.children ?? []) {
    if (value.type === 'object' && WRAPPERS.has(key.value)) wrappers.push(value);
    else fields.set(key.value, value);
  }
  for (const { children = [] } of wrappers) {
    for (const { children: [key, value] = [] } of children) if (!fields.has(key.value)) fields.set(key.value, value);
  }
  return fields;
}

/** The value of the first of these fields that is there and not null. */
export function firstOf(fields: Fields, ...names: string[]): Node | undefined {
  for (const name of names) {
    const value = fields.get(name);
    if (value && value.type !== 'null') return value;
  }
  return undefined;
}

export interface JsonEdge {
  readonly ends: readonly Node[];
  /** The keys of the ends, if the edge is an object. */
  readonly keys?: readonly string[];
  readonly attributes: Fields;
}

/** Reads an object with two fields for its ends, `[u, v]`, `[u, v, weight]` or `[u, v, {…}]`. */
export function edgeOf(node: Node, chosenKeys?: string[]): JsonEdge | undefined {
  if (node.type === 'array') {
    const [u, v, third, ...more] = node.children ?? [];
    if (!v || more.length > 0) return undefined;
    const attributes = third?.type === 'object' ? fieldsOf(third) : new Map(third ? [['weight', third]] : []);
    return { ends: [u, v], attributes };
  }
  const attributes = fieldsOf(node);
  const keys =
    chosenKeys ??
    USUAL_ENDS.find(([u, v]) => attributes.has(u) && attributes.has(v)) ??
    otherEnds([...attributes.keys()]);
  const ends = keys.flatMap((key) => firstOf(attributes, key) ?? []).map(endOf);
  for (const key of keys) attributes.delete(key);
  return ends.length === 2 ? { ends, keys, attributes } : undefined;
}

/** Edges tend to have the same keys, so the last answer is kept. */
let remembered = { keys: '', ends: [] as string[] };

function otherEnds(keys: string[]): string[] {
  const joined = JSON.stringify(keys);
  if (joined !== remembered.keys) {
    const ends = findEnds(keys);
    remembered = { keys: joined, ends: ends ? [keys[ends.source], keys[ends.target]] : [] };
  }
  return remembered.ends;
}

/** A d3 simulation replaces each end with the node itself. */
function endOf(end: Node): Node {
  return firstOf(fieldsOf(end), 'id', 'key', 'index', 'name') ?? end;
}
