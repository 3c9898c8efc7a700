import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf, UserError } from '../engine/base/errors';
import type { Progress } from '../engine/base/progress';
import { upload } from '../engine/stored/upload';
import type { UploadTask } from '../protocol/engine';
import { noteOn } from './read-input';

/** Gives the notices, in a sentence each. */
export async function uploadFile(
  { path, ...task }: UploadTask,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<string[]> {
  const { fileName } = task.reading;
  const located = (error: unknown): Promise<never> => {
    signal.throwIfAborted();
    const line = error instanceof UserError ? error.place?.line : undefined;
    throw new UserError(noteOn(fileName, { line, message: messageOf(error) }));
  };
  const { notices } = await upload(
    { ...task, open: () => createReadStream(path), bytes: (await stat(path)).size },
    { signal, onProgress, onWait: (message) => onProgress({ message }), reading: (work) => work().catch(located) },
  );
  return notices.map((notice) => noteOn(fileName, notice));
}
