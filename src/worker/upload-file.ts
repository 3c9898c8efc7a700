import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf, UserError } from '../engine/base/errors';
import type { Progress } from '../engine/base/progress';
import { upload } from '../engine/stored/upload';
import type { UploadTask } from '../protocol/engine';

/** Gives the notices, in a sentence each. */
export async function uploadFile(
  { path, ...task }: UploadTask,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<string[]> {
  const at = (line: number | undefined, message: string): string =>
    `${task.reading.fileName}${line ? `:${line}` : ''}: ${message}`;
  const located = (error: unknown): Promise<never> => {
    signal.throwIfAborted();
    throw new UserError(at(error instanceof UserError ? error.place?.line : undefined, messageOf(error)));
  };
  const { notices } = await upload(
    { ...task, open: () => createReadStream(path), bytes: (await stat(path)).size },
    { signal, onProgress, onWait: (message) => onProgress({ message }), reading: (work) => work().catch(located) },
  );
  return notices.map(({ line, message }) => at(line, message));
}
