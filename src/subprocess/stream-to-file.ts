import { closeSync, openSync, writeFileSync } from 'node:fs';
import { replaceFile } from './replace-file';

/**
 * Gives `work` a way to write text, which replaces the file only if `work` succeeds.
 * @param onDraft as for `replaceFile`.
 * @param asError turns a failure of the file, but not one of the work, into the error to report.
 */
export async function streamToFile<T>(
  path: string,
  work: (write: (text: string) => void) => Promise<T>,
  onDraft: (path: string) => Promise<void>,
  asError: (cause: unknown) => unknown = (cause) => cause,
): Promise<T> {
  let outcome: PromiseSettledResult<T> | undefined;
  const fill = async (draft: string): Promise<void> => {
    const file = openSync(draft, 'w');
    const write = (text: string): void => {
      try {
        writeFileSync(file, text);
      } catch (cause) {
        throw asError(cause);
      }
    };
    [outcome] = await Promise.allSettled([work(write)]);
    closeSync(file);
    if (outcome.status === 'rejected') throw outcome.reason;
  };
  await replaceFile(path, fill, onDraft).catch((cause) =>
    Promise.reject(outcome?.status === 'rejected' ? cause : asError(cause)),
  );
  return (outcome as PromiseFulfilledResult<T>).value;
}
