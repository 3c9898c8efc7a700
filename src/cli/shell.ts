/** The command line as the host of a job. */
import { FILES_ON_DISK, type Host } from '../engine/jobs/host';
import { describeEstimate, roughDuration } from '../engine/runs/estimate';
import { announceRequests, type Forecast } from '../engine/runs/s3-cost';
import { located, type Terminal } from './terminal';

/** What a command has of its process. */
export interface Shell extends Pick<Host, 'supervisor' | 'onUploading'> {
  readonly terminal: Terminal;
  readStdin(): Promise<Uint8Array>;
  /** Keeps what a user's algorithm logs out of standard output, which is to be JSON. */
  reserveOutput?(): void;
}

const LONG_MILLISECONDS = 10_000;

export function hostOf({ terminal, readStdin, supervisor, onUploading }: Shell, store?: string): Host {
  return {
    ...{ store, supervisor, onUploading },
    preview: 'summary',
    files: {
      nameOf: (file) => file,
      pathOf: (file) => (file === '-' ? '/dev/stdin' : file),
      read: (file) => (file === '-' ? readStdin() : FILES_ON_DISK.read(file)),
    },
    onProgress: terminal.showProgress,
    onWait: (message) => terminal.warn(located(message)),
    onNotice: ({ message, file, line }) => terminal.note(message, { file, line }),
    onForecast(expected, runs) {
      const announcement = announce(expected, runs);
      if (announcement) terminal.warn(announcement);
    },
  };
}

/** What lies ahead, if that costs money or takes long. The time is that of a store at hand, so it is not given for S3. */
function announce(expected: Forecast, runs: number): string | undefined {
  const requests = announceRequests(expected, '--shortcuts always');
  if (requests || runs * roughDuration(expected) <= LONG_MILLISECONDS) return requests;
  return `${runs === 1 ? 'This run' : `Each of about ${runs} runs`} will take ${describeEstimate(expected)}.`;
}
