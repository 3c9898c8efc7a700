import { isNumeric } from '../text/numbers';
import { findEnds } from './column-names';
import { findSeparator, sampleLines } from './separator';

/** A rough look at the first lines of a text as a table, which needs no parser. */
export interface TableSample {
  readonly separator: string | undefined;
  readonly lines: string[][];
  /** The lines that have the form of an edge: two names, and then nothing, numbers or a dictionary. */
  readonly edges: ReadonlySet<string[]>;
}

export function sampleTable(text: string, mostLines?: number): TableSample {
  const separator = findSeparator(text);
  const lines = sampleLines(text, mostLines).map((line) =>
    line
      .replace(/\s#.*/, '')
      .trim()
      .split(separator ?? /\s+/)
      .map((field) => field.trim())
      .filter(Boolean),
  );
  const isEdge = ([u, v, ...rest]: string[]): boolean =>
    v !== undefined && !/[{}[\]<>=;]/.test(u + v) && (rest[0]?.startsWith('{') || rest.every(isNumeric));
  return { separator, lines, edges: new Set(lines.filter(isEdge)) };
}

/** Whether the text is an edge table beyond doubt, whatever its extension promises. */
export function isPlainEdgeTable(text: string): boolean {
  const { lines, edges } = sampleTable(text);
  if (lines.length > 0 && findEnds(lines[0])?.certain) return true;
  // Up to two lines may be a header.
  const body = lines.slice(lines.findIndex(({ length }) => length > 1) > 0 ? 2 : 1);
  const isUniform = body.every((fields) => edges.has(fields) && fields.length === body[0].length);
  return edges.size > 0 && isUniform && body.every((fields) => fields.length <= 3 || fields[2].startsWith('{'));
}
