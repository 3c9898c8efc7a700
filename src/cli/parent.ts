/** The connection of a command's process to the one that the user started. */
import { fstatSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { Writable } from 'node:stream';
import { isatty, WriteStream } from 'node:tty';
import { Parent } from '../subprocess/child';
import { located, warn } from './terminal';

export interface CommandListener {
  finished(exitCode: number): void;
  /** From now on, an end before `finished` leaves a part of a graph under this `.ograph`. */
  uploading(path: string): void;
}

/** The user's standard error. Descriptor 2 leads to the parent, which puts one sentence in place of V8's crash report. */
const STDERR = 3;

/** Of the kind that Node would make for it. */
function streamTo(fd: number): Writable {
  if (isatty(fd)) return new WriteStream(fd);
  const kind = fstatSync(fd);
  if (kind.isFIFO() || kind.isSocket()) return new Socket({ fd, readable: false });
  return new Writable({ write: (chunk, _, done) => (writeSync(fd, chunk), done()) });
}

// Nobody may be reading any more, and there is nowhere else to say so.
Object.defineProperty(process, 'stderr', { value: streamTo(STDERR).on('error', () => {}) });

export const parent = new Parent<CommandListener>({}, (message) => warn(located(message)));
