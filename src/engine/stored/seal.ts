/** Writes a graph's records into the arrays of a spool. */
import type { Attribute, AttributeName, VertexName } from '../base/graph';
import type { ScannedGraph } from '../formats/scan';
import type { ArrayWriter } from '../storage/spool';
import { EDGE_BYTES, MAX_ATTRIBUTES, piecesOf, VALUE_BYTES, type GraphKey, type Shape } from '../storage/stored-layout';
import { writeName } from './vertex-name';

/** The `.ograph` must stay small. */
const LONGEST_ATTRIBUTE = 200;

export function isStored({ of, name, isWeight }: AttributeName, index: number, all: readonly AttributeName[]): boolean {
  return (
    !isWeight &&
    name.length <= LONGEST_ATTRIBUTE &&
    all.slice(0, index).filter((each) => each.of === of).length < MAX_ATTRIBUTES
  );
}

export function nameAt({ nameOf, labels, shownLabels }: ScannedGraph, vertex: number): VertexName {
  const name = nameOf(vertex);
  return { name, label: labels?.[vertex], shown: shownLabels?.[vertex] ?? name };
}

interface Sealing {
  readonly parameters: Shape;
  readonly key: GraphKey;
  /** Is put around each step of reading the file. */
  reading<T>(work: () => Promise<T>): Promise<T>;
  /** Is called for each block of padding, and may throw to end the upload. */
  beforeEach(): void;
}

export async function seal(
  scanned: ScannedGraph,
  writers: readonly ArrayWriter[],
  { parameters, key, reading, beforeEach }: Sealing,
): Promise<void> {
  const [edges, names, ...others] = writers;
  const writerOf = new Map(scanned.attributes.filter(isStored).map((attribute, i) => [attribute, others[i]]));
  const ofEdges = scanned.attributes
    .filter(({ of, isWeight }) => of === 'edge' && !isWeight)
    .map((each) => writerOf.get(each));
  const batches = scanned.batches()[Symbol.asyncIterator]();
  try {
    for (let next; !(next = await reading(() => batches.next())).done;) {
      const { sources, targets, weights, values } = next.value;
      for (let i = 0; i < sources.length; i++) {
        edges.plain.writeInt32LE(sources[i], edges.at);
        edges.plain.writeInt32LE(targets[i], edges.at + 4);
        edges.plain.writeDoubleLE(weights[i], edges.at + 8);
        if ((edges.at += EDGE_BYTES) === edges.plain.length) await edges.endBlock();
      }
      for (const [i, writer] of ofEdges.entries()) if (writer) await sealValues(values[i], writer, key);
    }
  } finally {
    await batches.return?.();
  }
  await sealNames(scanned, names, piecesOf(parameters));
  for (const [{ of, values = [] }, writer] of writerOf) if (of === 'vertex') await sealValues(values, writer, key);
  for (const writer of writers) await writer.finish(beforeEach);
}

async function sealValues(values: Attribute['values'], writer: ArrayWriter, { category }: GraphKey): Promise<void> {
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? NaN;
    writer.plain.writeDoubleLE(typeof value === 'string' ? category(value) : value, writer.at);
    if ((writer.at += VALUE_BYTES) === writer.plain.length) await writer.endBlock();
  }
}

async function sealNames(scanned: ScannedGraph, writer: ArrayWriter, pieces: number): Promise<void> {
  const bytes = Buffer.alloc(pieces * writer.array.recordBytes);
  for (let vertex = 0; vertex < scanned.vertices; vertex++) {
    writeName(nameAt(scanned, vertex), bytes);
    for (let done = 0; done < bytes.length;) {
      const copied = bytes.copy(writer.plain, writer.at, done);
      done += copied;
      if ((writer.at += copied) === writer.plain.length) await writer.endBlock();
    }
  }
}
