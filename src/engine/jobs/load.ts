/** Finds the algorithm, and reads the graphs and the pairs, that a job names. */
import { UserError } from '../base/errors';
import { about } from '../base/file-error';
import { labelsOf, sizeOf } from '../base/graph';
import type { Algorithm } from '../catalog/algorithm';
import { algorithmNamed } from '../catalog/catalog';
import { IGNORED_ARCS, type GraphFile, type ReadOptions } from '../formats/graph-file';
import { labelledGraph } from '../formats/labels';
import { readPairs } from '../formats/pairs';
import { readGraph } from '../formats/read';
import { HeldGraph } from '../runs/held-graph';
import type { RunOptions } from '../runs/input-graph';
import { placeOf } from '../storage/stored-layout';
import { readCompleteOgraph } from '../stored/ograph';
import { StoredGraph } from '../stored/stored-graph';
import { customAlgorithm } from '../user-code/custom-algorithm';
import { isAlgorithmPath, loadAlgorithm } from '../user-code/load';
import { readText, type Host } from './host';
import type { AlgorithmOnGraph, FileSource, GraphSource } from './job';

export async function findAlgorithm(given: AlgorithmOnGraph['algorithm'], host: Host): Promise<Algorithm> {
  if (typeof given !== 'string') return customAlgorithm(given.name, () => given);
  if (!isAlgorithmPath(given)) return algorithmNamed(given);
  const { files, supervisor } = host;
  const { text } = await readText(host, given);
  return loadAlgorithm(files.pathOf(given), text, {
    unsaved: files.unsaved,
    ownProcess: supervisor !== undefined,
  });
}

export interface Loaded {
  readonly name: string;
  readonly input: HeldGraph | StoredGraph;
  /** The text is kept only for a host that shows pictures. `whole` is set if `file` is its largest component. */
  readonly parsed?: { readonly file: GraphFile; readonly text: string; readonly whole?: GraphFile };
}

export async function vertexTableOf({ vertices }: FileSource, host: Host): Promise<ReadOptions['vertexTable']> {
  if (vertices === undefined) return undefined;
  const { text, notices } = await readText(host, vertices);
  for (const notice of notices) host.onNotice?.({ ...notice, file: vertices });
  return { file: vertices, name: host.files.nameOf(vertices), text };
}

/** @param isExported whether the result may be written with the graph's attributes. */
export async function loadGraph(
  source: GraphSource,
  algorithm: Algorithm,
  isExported: boolean,
  host: Host,
): Promise<Loaded> {
  if (source.kind === 'given') {
    const { graph, asDirected } = source;
    if (asDirected && !algorithm.usesDirection && algorithm.nature === 'unknown') host.onNotice?.(IGNORED_ARCS);
    return { name: 'the graph', input: new HeldGraph((algorithm.usesDirection && asDirected) || graph) };
  }
  const { files } = host;
  const name = files.nameOf(source.file);
  return about(source.file, async () => {
    if (source.kind === 'stored') {
      const ograph = await readCompleteOgraph(files.pathOf(source.file));
      if (source.place !== undefined && storeAt(source.place) !== storeAt(placeOf(ograph)))
        throw new UserError('It now names another store than you were shown. Open it, and run it from there.');
      return { name, input: new StoredGraph(ograph) };
    }
    const { text, notices } = await readText(host, source.file);
    const { usesDirection: followsDeclaration, nature } = algorithm;
    const keepsAttributes =
      nature === 'unknown' || (isExported && (followsDeclaration || source.direction === 'directed'));
    const vertexTable = await vertexTableOf(source, host);
    const file = readGraph(text, { ...source, fileName: name, followsDeclaration, keepsAttributes, vertexTable });
    const ignoresArcs =
      nature === 'unknown' && file.declaresArcs && !file.graph.directed && source.direction === undefined;
    for (const notice of [...notices, ...file.notices, ...(ignoresArcs ? [IGNORED_ARCS] : [])])
      host.onNotice?.({ ...notice, file: source.file });
    return heldFile(name, { file, text: host.preview === 'picture' ? text : '' });
  });
}

/** A graph that was uploaded again has a new folder, on a server that the user already knows of. */
const storeAt = (place: string): string => place.replace(/[^/\\]+\/?$/, '');

export function heldFile(name: string, parsed: NonNullable<Loaded['parsed']>): Loaded {
  const { file, whole } = parsed;
  const part = whole && { name: 'largest biconnected component', of: sizeOf(whole.graph) };
  return { name, parsed, input: new HeldGraph(labelledGraph(file), file, part) };
}

/** The options with the pairs of the job's file. The names of a stored graph are not at hand to tell a header by. */
export async function withPairs(
  { options, pairsFile }: AlgorithmOnGraph,
  { input }: Loaded,
  host: Host,
): Promise<RunOptions> {
  if (pairsFile === undefined) return options;
  const graph = input instanceof HeldGraph ? input.graph : undefined;
  const isVertex = graph && ((name: string) => graph.names.includes(name) || labelsOf(graph).includes(name));
  const { text } = await readText(host, pairsFile);
  return { ...options, pairs: await about(pairsFile, async () => readPairs(text, pairsFile, isVertex)) };
}
