/** A text that is read as a table, before anything is known of what its columns mean. */
import type { Row, Rows } from '../text/row';
import type { Source } from '../text/source';
import { cellsWithoutComments, wordsWithoutComments } from './comments';
import { withoutFooter } from './footer';

/** Rows of fields, whether white space or a separator divides them. */
export interface Table {
  readonly source: Source;
  /** Undefined for white space. */
  readonly separator: string | undefined;
  readonly rows: Rows;
}

/** The first rows of a table, below its header. */
export interface Sample {
  readonly table: Table;
  readonly rows: readonly Row[];
  /** From the header, if there is one. */
  readonly names?: readonly string[];
  readonly width: number;
}

/** `hashtags` is the user's choice, if there is one. */
export function tableOf(source: Source, separator: string | undefined, hashtags?: string): Table {
  const rows = separator ? cellsWithoutComments(source, separator, hashtags) : wordsWithoutComments(source, hashtags);
  return { source, separator, rows: withoutFooter(rows, separator) };
}

/** Whether the first row is a header: `detect` unless the user has said. */
export type HeaderChoice = 'detect' | 'header' | 'no-header';

/** The option that settles the question for this table. */
export function formatWith(choice: Exclude<HeaderChoice, 'detect'>, { separator }: Table): { format: string } {
  return { format: `${separator ? 'csv' : 'edgelist'}-${choice}` };
}
