import { getSystemErrorMap } from 'node:util';
import { messageOf, UserError } from './errors';

/** An error that concerns a file. Each host names the file in its own way. */
export class FileError extends UserError {
  constructor(
    readonly file: string,
    override readonly cause: unknown,
  ) {
    const system = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0);
    super(system?.[1] ?? messageOf(cause), cause instanceof UserError ? cause.place : undefined);
  }
}

/** Names the file in whatever goes wrong, unless the fault is in another. */
export async function about<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError((error instanceof UserError && error.place?.file) || file, error);
  }
}
