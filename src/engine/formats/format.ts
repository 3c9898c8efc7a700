import type { GraphBuilder } from './builder/graph-builder';
import type { Reading } from './text/source';

interface Named {
  /** What `--format` takes. */
  readonly name: string;
  readonly title: string;
  /** Lower case, with the dot. They settle what the content leaves open. */
  readonly extensions?: readonly string[];
}

/** A format whose reader needs the whole text at once. */
export interface DocumentFormat extends Named {
  read(builder: GraphBuilder): void;
}

/** A format that can be read a few lines at a time, and so at any length. */
export interface LineFormat extends Named {
  readLines(builder: GraphBuilder): Reading;
}

export type Format = DocumentFormat | LineFormat;
