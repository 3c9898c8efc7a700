/** The engine's process as the host of a panel's job. */
import { UserError } from '../engine/base/errors';
import { FileError } from '../engine/base/file-error';
import { FILES_ON_DISK, type Host } from '../engine/jobs/host';
import type { UploadJob } from '../engine/jobs/job';
import { runJob } from '../engine/jobs/run-job';
import { requestsInBrief } from '../engine/runs/s3-cost';
import type { Chunker } from '../engine/trace/chunker';
import { forEditor } from '../protocol/advice';
import type { Task } from '../protocol/engine';
import type { PanelJob } from '../protocol/job';
import { BlockContents, MAX_KEPT_BYTES } from './block-contents';
import { FinishedRuns } from './finished-runs';

type Listeners = Omit<Host, 'files' | 'preview'>;

/** @param chunkers each side's trace goes through one. */
export async function runForPanel(
  task: Task,
  chunkers: readonly Chunker[],
  listeners: Listeners,
): Promise<FinishedRuns> {
  const contents = chunkers.map(() => new BlockContents());
  const watching: Listeners = {
    ...listeners,
    watch: (side, expected) => ({
      observer: contents[side].observer((expected?.bytes ?? 0) < MAX_KEPT_BYTES),
      onRequest: (recorder) => chunkers[side].follow(recorder),
    }),
  };
  const { value: report, notes } = await hosting(task, watching, runJob);
  return new FinishedRuns(report, notes, chunkers, contents);
}

/** Does `work` on a task's job. `notes` are its notices, in a sentence each. */
export async function hosting<Job extends PanelJob | UploadJob, T>(
  { job, files, unsaved, store, cwd }: Task<Job>,
  listeners: Listeners,
  work: (job: Job, host: Host) => Promise<T>,
): Promise<{ value: T; notes: string[] }> {
  const notes = new Set<string>();
  const noteOn = (message: string, file?: string, line?: number): string =>
    file === undefined ? message : `${files[file].name}${line ? `:${line}` : ''}: ${message}`;
  const onWait = (message: string | undefined): void => void (message && listeners.onProgress?.({ message }));
  const host: Host = {
    ...{ ...listeners, store, cwd, onWait },
    preview: 'picture',
    files: {
      unsaved,
      nameOf: (uri) => files[uri].name,
      pathOf: (uri) => files[uri].path,
      read: async (uri) => files[uri].data ?? FILES_ON_DISK.read(files[uri].path),
    },
    onNotice: ({ message, file, line }) => notes.add(noteOn(message, file, line)),
    onForecast: (expected) => onWait(requestsInBrief(expected)),
  };
  try {
    return { value: await work(job, host), notes: [...notes].map(forEditor) };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const { file, place, cause } = error;
    const message = (cause as NodeJS.ErrnoException).code === 'ENOENT' ? 'The file is gone.' : error.message;
    // A panel links to the place, and an upload has only a notification.
    throw place && job.kind !== 'upload'
      ? new UserError(message, { ...place, file })
      : new UserError(noteOn(message, file, place?.line));
  }
}
