/** A place in a text file. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line: number;
  column?: number;
  /** How many characters are at fault; the rest of the line if absent. */
  length?: number;
}

/** A failure that the user can act on. Hosts show its message and place, and no stack trace. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
