/** What the shell, the editor or the library lends to a job: its files, and ways to tell the user how it goes. */
import { readFile, stat } from 'node:fs/promises';
import { UserError } from '../base/errors';
import { about } from '../base/file-error';
import type { Progress } from '../base/progress';
import type { Use } from '../catalog/algorithm';
import { decodeText } from '../formats/decode';
import type { Notice } from '../formats/graph-file';
import { checkFileSize } from '../formats/limits';
import type { Guardian } from '../native/programs';
import type { SessionOptions } from '../primitives/session';
import type { Forecast } from '../runs/s3-cost';
import type { JsonSink } from '../runs/sinks';
import type { BlockStore } from '../storage/block-store';

export interface Files {
  /** What people call the file. Its extension counts. */
  nameOf(file: string): string;
  pathOf(file: string): string;
  read(file: string): Promise<string | Uint8Array>;
  /** By path, the texts of source files that count in place of those on disk. */
  readonly unsaved?: Readonly<Record<string, string>>;
}

export const FILES_ON_DISK: Files = {
  nameOf: (path) => path,
  pathOf: (path) => path,
  async read(path) {
    const found = await stat(path);
    if (found.isDirectory()) throw new UserError('This is a folder. Name one file in it.');
    checkFileSize(found.size);
    return readFile(path);
  },
};

/** A process that outlives the job's own, and removes whatever that leaves if it dies. */
export interface Supervisor extends Guardian {
  openStore(spec: string): Promise<BlockStore>;
}

export interface Host {
  readonly files: Files;
  /** How much of a result the host shows. For a picture, a check also runs the two inputs to show. */
  readonly preview: 'summary' | 'picture';
  /** Where runs keep their tables. By default that is memory, or the store of a stored graph. */
  readonly store?: string;
  /** Where a native program runs. */
  readonly cwd?: string;
  /** Gets the report of a run on a graph, as it is made. */
  readonly json?: JsonSink;
  readonly signal?: AbortSignal;
  /** Set if the job has a process to itself. */
  readonly supervisor?: Supervisor;

  onProgress?(progress: Progress): void;
  /** A server keeps the job waiting, or is back. */
  onWait?(message: string): void;
  onNotice?(notice: Notice & { readonly file?: string }): void;
  /** So many runs like this one are about to be made. */
  onForecast?(expected: Forecast, runs: number): void;
  /** The many runs of a check begin, or have ended. */
  onSearch?(isUnderWay: boolean): void;
  /** The paths of the code that the job depends on, once more of them are known. */
  onCodeRead?(paths: readonly string[]): void;
  /** A user's algorithm asks for a setting or a chosen vertex. */
  onUse?(use: Use): void;
  /** From now on, an early end leaves a part of a graph under this `.ograph`. */
  onUploading?(path: string): Promise<void>;
  /** Lets the host follow the run of a side of the report. */
  watch?(side: number, expected?: Forecast): Pick<SessionOptions, 'observer' | 'onRequest'>;
}

export function readText({ files }: Host, file: string): Promise<{ text: string; notices: readonly Notice[] }> {
  return about(file, async () => {
    const data = await files.read(file);
    return typeof data === 'string' ? { text: data, notices: [] } : decodeText(data);
  });
}

export function readBytes({ files }: Host, file: string): Promise<Uint8Array> {
  return about(file, async () => {
    const data = await files.read(file);
    return typeof data === 'string' ? Buffer.from(data) : data;
  });
}
