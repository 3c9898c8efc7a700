/** The process in which a command runs, and with it a user's algorithm. main.ts starts it. */
import { Console } from 'node:console';
import { fstatSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { isatty, WriteStream } from 'node:tty';
import { Parent } from '../subprocess/child';
import { describeError, runCommandLine } from './run-command';
import type { Shell } from './shell';
import { located, Terminal } from './terminal';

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

const terminal = new Terminal(process.stdout, process.stderr);
const parent = new Parent<CommandListener>({}, (message) => terminal.warn(located(message)));
const shell: Shell = {
  terminal,
  readStdin: () => buffer(process.stdin),
  supervisor: parent,
  onUploading: parent.notify.uploading,
  reserveOutput: () => (globalThis.console = new Console(process.stderr)),
};

let finished = false;

function report(error: unknown): number {
  if (!parent.stopping) terminal.warn(describeError(error));
  return 2;
}

function finish(code: number): Promise<void> {
  finished = true;
  return parent.notify.finished(code);
}

function crash(error: unknown): void {
  void finish(report(error)).then(() => process.exit());
}

process.on('uncaughtException', crash);
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || crash(error));
// With nothing else to wait for, the process ends.
process.channel?.unref();
process.once('beforeExit', () => finished || crash(new Error('The algorithm awaits something that never happens.')));

void runCommandLine(process.argv.slice(2), shell).catch(report).then(finish);
