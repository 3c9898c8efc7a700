/** Checks what the library is given, since JavaScript callers have no compiler to catch a bad value. */
import { inspect } from 'node:util';
import { UserError } from '../engine/base/errors';
import { MODES } from '../engine/catalog/parameters';
import { parseGraphClass } from '../engine/graphs/graph-class';
import type { AlgorithmOnGraph, GraphSource } from '../engine/jobs/job';
import { isStoredGraph } from '../engine/stored/ograph';
import type * as Api from './oblivious';

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const TEXT: Rule = ['a string', isText];
const WHOLE: Rule = ['a whole number', (value) => Number.isSafeInteger(value) && Number(value) >= 0];
const MODE: Rule = ['"auto", "always" or "never"', (value) => MODES.some((mode) => mode === value)];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];

type AnyOptions = Api.Options & Api.CleanOptions & Api.UploadOptions & Api.DeleteOptions & { seed: number };

const RULES: Record<keyof AnyOptions, Rule> = {
  ...{ block: WHOLE, memory: WHOLE, padVertices: WHOLE, padEdges: WHOLE, shortcuts: MODE, trim: MODE },
  ...{ class: TEXT, root: TEXT, source: TEXT, sink: TEXT, store: TEXT },
  ...{ to: TEXT, padNames: WHOLE, format: TEXT, weight: TEXT, ends: TEXT, hashtags: TEXT, remove: FLAG, force: FLAG },
  ...{ directed: FLAG, vertices: TEXT, untilFinished: FLAG },
  seed: ['a number', Number.isFinite],
  pairs: [
    'a list of pairs of names',
    (value) =>
      Array.isArray(value) &&
      value.every((pair) => Array.isArray(pair) && pair.slice(0, 2).filter(isText).length === 2),
  ],
  settings: [
    'an object of numbers',
    (value) => typeof value === 'object' && Object.values(value ?? {}).every(Number.isFinite),
  ],
  names: ['a list of strings', (value) => Array.isArray(value) && value.every(isText)],
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
  onProgress: ['a function', (value) => typeof value === 'function'],
};

const shown = (value: unknown): string => inspect(value, { depth: 0, maxStringLength: 60, breakLength: Infinity });

export function checkOptions(options: Partial<AnyOptions>): void {
  if (typeof options !== 'object' || options === null)
    throw new UserError(`The options must be an object, not ${shown(options)}.`);
  for (const [name, [expected, holds]] of Object.entries(RULES)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && value !== null && !holds(value))
      throw new UserError(`The option ${name} must be ${expected}, not ${inspect(value)}.`);
  }
}

/** @param expected says what the value should have been. */
export function expectText(value: unknown, expected: string): string {
  if (typeof value === 'string') return value;
  throw new UserError(`${expected}, not ${shown(value)}.`);
}

export function subjectOf(
  algorithm: AlgorithmOnGraph['algorithm'],
  graph: Api.Graph | string,
  chosen: Api.Options,
): AlgorithmOnGraph {
  if (typeof algorithm !== 'function') expectText(algorithm, 'The algorithm must be a name, a path or a function');
  checkOptions(chosen);
  const { class: graphClass, pairs, directed, ...rest } = chosen;
  const options = {
    ...rest,
    graphClass: parseGraphClass(graphClass ?? 'any'),
    pairs: pairs?.map(([u, v]) => ({ u, v })),
  };
  return { kind: 'algorithm', algorithm, graph: sourceOf(graph, directed), options };
}

function sourceOf(graph: Api.Graph | string, directed?: boolean): GraphSource {
  if (typeof graph === 'string' && isStoredGraph(graph)) return { kind: 'stored', file: graph };
  const { names, sources, targets, weights } = Object(graph) as Partial<Api.Graph>;
  if (typeof graph === 'string' || !names?.map || !sources?.map || !targets?.map || !weights?.map)
    throw new UserError(`The graph must be what readGraph returns, or the path of an .ograph, not ${shown(graph)}.`);
  if (targets.length !== sources.length || weights.length !== sources.length)
    throw new UserError('The graph must have as many sources, targets and weights.');
  const isVertex = (end: number): boolean => Number.isInteger(end) && end >= 0 && end < names.length;
  const stray = sources.findIndex((source, edge) => !isVertex(source) || !isVertex(targets[edge] ?? NaN));
  if (stray >= 0) throw new UserError(`Edge ${stray} of the graph has an end that is not the index of a name.`);
  if (directed === undefined) return { kind: 'given', graph, asDirected: graph.asDirected };
  return { kind: 'given', graph: (directed && graph.asDirected) || { ...graph, directed } };
}
