import { readFile, stat, writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { getSystemErrorMap } from 'node:util';
import type { Algorithm } from '../engine/catalog/algorithm';
import { algorithmNamed } from '../engine/catalog/catalog';
import { isAlgorithmPath, loadAlgorithm } from '../engine/user-code/load';
import { messageOf, UserError } from '../engine/base/errors';
import { decodeText } from '../engine/formats/decode';
import { checkFileSize } from '../engine/formats/limits';
import type { GraphFile, ReadOptions } from '../engine/formats/graph-file';
import { labelsOf, type Graph } from '../engine/base/graph';
import type { RunOptions } from '../engine/runs/run';
import { readPairs } from '../engine/formats/pairs';
import { readGraph } from '../engine/formats/read';
import { isStoredGraph } from '../engine/stored/ograph';
import { located, warn } from './terminal';

/** An error that concerns a file as a whole. */
export class FileError extends UserError {
  constructor(
    readonly file: string,
    cause: unknown,
  ) {
    const system = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0);
    super(system?.[1] ?? messageOf(cause), cause instanceof UserError ? cause.place : undefined);
  }
}

const shown = (path: string): string => (path === '-' ? '<stdin>' : path);

/** Names the file in whatever goes wrong. */
export async function about<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new FileError(shown(path), error);
  }
}

export async function readBytes(path: string): Promise<Uint8Array> {
  if (path === '-') return buffer(process.stdin);
  const file = await stat(path);
  if (file.isDirectory()) throw new UserError('This is a folder. Name one file in it.');
  checkFileSize(file.size);
  return readFile(path);
}

export function readText(path: string): Promise<string> {
  return about(path, async () => decodeText(await readBytes(path)).text);
}

export function readGraphFile(path: string, options: ReadOptions): Promise<GraphFile> {
  return about(path, async () => {
    if (isStoredGraph(path))
      throw new UserError('This needs a graph file. A stored graph is for run, and for diff with another.');
    const { text, notices } = decodeText(await readBytes(path));
    const file = readGraph(text, { ...options, fileName: path });
    for (const { message, line } of [...notices, ...file.notices])
      warn(located(`note: ${message}`, { file: shown(path), line }));
    return file;
  });
}

/** Adds the pairs of `--pairs`. The names of a stored graph are not at hand. */
export async function withPairs(options: RunOptions, path: string | undefined, graph?: Graph): Promise<RunOptions> {
  if (path === undefined) return options;
  const isVertex = graph && ((name: string) => graph.names.includes(name) || labelsOf(graph).includes(name));
  const text = await readText(path);
  return { ...options, pairs: await about(path, async () => readPairs(text, path, isVertex)) };
}

export async function findAlgorithm(nameOrPath: string): Promise<Algorithm> {
  return isAlgorithmPath(nameOrPath)
    ? loadAlgorithm(nameOrPath, await readText(nameOrPath), { ownProcess: true })
    : algorithmNamed(nameOrPath);
}

/** A file to write later. Its format comes from its extension, which is checked before any work is done. */
export function outputFile<Format extends string>(
  path: string | undefined,
  formats: readonly Format[],
): ((content: (format: Format) => string | Iterable<Uint8Array>) => Promise<void>) | undefined {
  if (path === undefined) return undefined;
  const format = formatOf(path, formats);
  return (content) => about(path, () => writeFile(path, content(format)));
}

export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((each) => extname(path).toLowerCase() === `.${each}`);
  if (!format) throw new FileError(path, `the name must end in ${formats.map((each) => `.${each}`).join(', ')}`);
  return format;
}
