import { UserError, type Place } from '../base/errors';
import { count } from '../base/wording';

export interface Limits {
  readonly vertices: number;
  readonly edges: number;
  /** Whether an upload would take more. */
  readonly isHeld?: boolean;
}

/** For a graph that the client holds. */
export const HELD_LIMITS: Limits = { vertices: 10_000_000, edges: 10_000_000, isHeld: true };
/** For a file that is read in parts. The engine numbers up to four rows to an edge with 32-bit integers. */
export const STREAMED_LIMITS: Limits = { vertices: 200_000_000, edges: 500_000_000 };
/** Of all names together, where they are not small numbers. */
export const MAX_NAME_CHARACTERS = 2_000_000_000;
/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 16_384;
export const MAX_NESTING = 1_000;
/** For a file that is read as one string. V8's longest has 2^29 − 24 characters: about 537 million. */
export const MAX_FILE_BYTES = 500_000_000;

export const TRY_UPLOAD =
  'A file with an edge on each line can be larger if it is stored first, by "oblivious upload".';

/** `size` says what is known of it, as in "is 620 MB". */
export function fileTooLarge(size: string, place?: Place): UserError {
  return new UserError(`The file ${size}, and the limit is ${count(MAX_FILE_BYTES / 1e6)} MB. ${TRY_UPLOAD}`, place);
}

/** Hosts call this before they read a file, so that one that is too large costs nothing. */
export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw fileTooLarge(`is ${count(Math.ceil(bytes / 1e6))} MB`);
}

/** A default applies to every edge, so without a cap a file of many defaults would take quadratic time. */
export const MOST_ATTRIBUTES = 64;
