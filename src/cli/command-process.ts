/** The process in which a command runs, and with it a user's algorithm. main.ts starts it. */
import { Console } from 'node:console';
import { version } from '../../package.json';
import { messageOf, UserError } from '../engine/base/errors';
import { parseArguments, USAGE } from './arguments';
import { checkCommand } from './commands/check';
import { cleanCommand } from './commands/clean';
import type { Command } from './commands/command';
import { costCommand } from './commands/cost';
import { diffCommand } from './commands/diff';
import { listCommand } from './commands/list';
import { isNativeCommand, nativeCommand } from './commands/native';
import { reconstructCommand } from './commands/reconstruct';
import { runCommand } from './commands/run';
import { deleteCommand, uploadCommand } from './commands/upload';
import { FileError } from './files';
import { parent } from './parent';
import { located, print, warn } from './terminal';

const COMMANDS = new Map<string, Command>([
  ['run', runCommand],
  ['diff', diffCommand],
  ['check', checkCommand],
  ['upload', uploadCommand],
  ['delete', deleteCommand],
  ['reconstruct', reconstructCommand],
  ['cost', costCommand],
  ['clean', cleanCommand],
  ['list', listCommand],
]);

let finished = false;

async function main(args: string[]): Promise<number> {
  const { words, flags, passedOn } = parseArguments(args);
  if (flags.version || flags.help || words[0] === 'help') {
    print(...(flags.version ? version : USAGE).split('\n'));
    return 0;
  }
  // What a user's algorithm logs must not get into the JSON.
  if (flags.json) globalThis.console = new Console(process.stderr);
  if (isNativeCommand(words, flags))
    return nativeCommand(words.slice(0, words.length - (passedOn?.length ?? 0)), flags, passedOn);
  const command = COMMANDS.get(words[0]?.toLowerCase() ?? '');
  if (command) return command(words.slice(1), flags);
  const problem = words.length === 0 ? 'A command is needed' : `There is no command "${words[0]}"`;
  throw new UserError(
    `${problem}: run, diff, check, upload, delete, reconstruct, cost, clean or list. See oblivious --help.`,
  );
}

function report(error: unknown): number {
  if (parent.stopping) return 2;
  const place = error instanceof UserError ? error.place : undefined;
  warn(located(messageOf(error), error instanceof FileError ? { ...place, file: error.file } : place));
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

void main(process.argv.slice(2)).catch(report).then(finish);
