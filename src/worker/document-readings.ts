/** Reads the graphs that are open in the editor, and keeps what each stretch of their text was taken for. */
import { UserError } from '../engine/base/errors';
import { sizeOf, type Size } from '../engine/base/graph';
import { ReadError, type GraphFile, type ReadOptions } from '../engine/formats/graph-file';
import { Marks, type ShownMarks } from '../engine/formats/marks';
import { readGraph } from '../engine/formats/read';
import { forEditor } from '../protocol/advice';
import type { Reading, ReadReport } from '../protocol/reading';

export function readingOf(
  {
    format,
    weightFrom,
    weightChoices,
    columns,
    notices,
  }: Pick<GraphFile, (keyof Reading & keyof GraphFile) | 'notices'>,
  { vertices, edges }: Size,
  directed = false,
): Reading {
  const hasHashtags = notices.some(({ fixes }) => fixes?.some(({ options }) => options.hashtags));
  return { format, weightFrom, weightChoices, columns, hasHashtags, directed, vertices, edges };
}

export class DocumentReadings {
  private readonly marks = new Map<string, Marks>();

  read(uri: string, text: string, options: ReadOptions): ReadReport {
    const marks = new Marks(text);
    this.marks.set(uri, marks);
    try {
      const file = readGraph(text, options, marks);
      const problems = file.notices.map(({ message, line, cell, fixes = [] }) => ({
        message: forEditor(message),
        fixes,
        place: line ? { line, ...cell } : undefined,
      }));
      return { reading: readingOf(file, sizeOf(file.graph), file.graph.directed), problems };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const fixes = error instanceof ReadError ? error.fixes : [];
      return { problems: [{ message: forEditor(error.message), place: error.place, fixes }] };
    }
  }

  marksOf(uri: string, from: number, to: number): ShownMarks | undefined {
    return this.marks.get(uri)?.between(from, to);
  }

  forget(uri: string): void {
    this.marks.delete(uri);
  }
}
