/** Reads a command line, and hands it to its command. */
import { version } from '../../package.json';
import { messageOf, UserError } from '../engine/base/errors';
import { FileError } from '../engine/base/file-error';
import { parseArguments, USAGE } from './arguments';
import { checkCommand } from './commands/check';
import { cleanCommand } from './commands/clean';
import type { Command } from './commands/command';
import { costCommand } from './commands/cost';
import { diffCommand } from './commands/diff';
import { listCommand } from './commands/list';
import { reconstructCommand } from './commands/reconstruct';
import { runCommand } from './commands/run';
import { deleteCommand, uploadCommand } from './commands/upload';
import type { Shell } from './shell';
import { located } from './terminal';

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

/** Resolves to the exit code, 0 or 1. An error means exit 2. */
export async function runCommandLine(args: string[], shell: Shell): Promise<number> {
  const { words, flags } = parseArguments(args);
  if (flags.version || flags.help || words[0] === 'help') {
    shell.terminal.print(...(flags.version ? version : USAGE).split('\n'));
    return 0;
  }
  if (flags.json) shell.reserveOutput?.();
  const command = COMMANDS.get(words[0]?.toLowerCase() ?? '');
  if (command) return command(words.slice(1), flags, shell);
  const problem = words.length === 0 ? 'A command is needed' : `There is no command "${words[0]}"`;
  throw new UserError(
    `${problem}: run, diff, check, upload, delete, reconstruct, cost, clean or list. See oblivious --help.`,
  );
}

export function describeError(error: unknown): string {
  const place = error instanceof UserError ? error.place : undefined;
  return located(messageOf(error), error instanceof FileError ? { ...place, file: error.file } : place);
}
