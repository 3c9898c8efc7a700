import { readFileSync } from 'node:fs';
import { messageOf, UserError } from '../engine/base/errors';
import type { Graph } from '../engine/base/graph';
import type { Algorithm } from '../engine/catalog/algorithm';
import { decodeText } from '../engine/formats/decode';
import type { Notice } from '../engine/formats/graph-file';
import { labelledGraph } from '../engine/formats/labels';
import { readGraph } from '../engine/formats/read';
import { largestBlock } from '../engine/runs/largest-block';
import type { Run } from '../engine/runs/run';
import type { Content } from '../protocol/engine';
import type { GraphSource, Source } from '../protocol/job';
import { choicesIn } from '../protocol/reading';
import type { Parsed } from './graph-result';

export interface Input extends Parsed {
  readonly graph: Graph;
  readonly notes: readonly string[];
}

export function noteOn(fileName: string | undefined, { line, message }: Notice): string {
  return `${fileName}${line ? `:${line}` : ''}: ${message}`;
}

export function dataOf(content: Content): string | Uint8Array {
  return 'path' in content ? readFileSync(content.path) : content.data;
}

/** The graph that a source names, if it is a graph file. `runOn` is for finding its largest biconnected component. */
export async function readInput(
  source: Source,
  content: Content | undefined,
  runOn: (algorithm: Algorithm, graph: Graph) => Promise<Run>,
): Promise<Input | undefined> {
  if (source.kind !== 'graph' || !content) return undefined;
  const { file, text, notes } = parse(source, content);
  if (!source.largestBlock) return { file, text, notes, graph: labelledGraph(file) };
  const part = await largestBlock(file, (finder) => runOn(finder, file.graph));
  return { file: part.file, text, notes: [...notes, part.note], graph: labelledGraph(part.file) };
}

function parse(source: GraphSource, content: Content): Omit<Input, 'graph'> {
  const { name } = content;
  try {
    const data = dataOf(content);
    const { text, notices } = typeof data === 'string' ? { text: data, notices: [] } : decodeText(data);
    const file = readGraph(text, { ...choicesIn(source), fileName: name });
    const notes = [...notices, ...file.notices].map((notice) => noteOn(name, notice));
    return { file, text, notes };
  } catch (error) {
    const place = error instanceof UserError ? error.place : undefined;
    throw place
      ? new UserError(messageOf(error), { ...place, file: source.uri })
      : new UserError(`${name}: ${messageOf(error)}`);
  }
}
