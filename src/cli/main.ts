#!/usr/bin/env node
import { version } from '../../package.json';
import { messageOf, UserError } from '../engine/base/errors';
import { parseArguments, USAGE } from './arguments';
import { checkCommand } from './commands/check';
import type { Command } from './commands/command';
import { costCommand } from './commands/cost';
import { diffCommand } from './commands/diff';
import { listCommand } from './commands/list';
import { runCommand } from './commands/run';
import { FileError } from './files';
import { located, print, warn } from './terminal';

const COMMANDS = new Map<string, Command>([
  ['run', runCommand],
  ['diff', diffCommand],
  ['check', checkCommand],
  ['cost', costCommand],
  ['list', listCommand],
]);

async function main(args: string[]): Promise<number> {
  const { words, flags } = parseArguments(args);
  if (flags.version || flags.help || words[0] === 'help') {
    print(...(flags.version ? version : USAGE).split('\n'));
    return 0;
  }
  const command = COMMANDS.get(words[0]);
  if (command) return command(words.slice(1), flags);
  const problem = words.length === 0 ? 'A command is needed' : `There is no command "${words[0]}"`;
  throw new UserError(`${problem}: run, diff, check, cost or list. See oblivious --help.`);
}

function report(error: unknown): number {
  const place = error instanceof UserError ? error.place : undefined;
  warn(located(messageOf(error), error instanceof FileError ? { ...place, file: error.file } : place));
  return 2;
}

// Exit 1 means "leak", so nothing that a user's algorithm does may end in it, or in 0, by accident.
process.on('uncaughtException', (error) => process.exit(report(error)));
process.once(
  'beforeExit',
  () => (process.exitCode ??= report(new Error('The algorithm awaits something that never happens.'))),
);
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || process.exit(report(error)));

void main(process.argv.slice(2))
  .catch(report)
  .then((code) => (process.exitCode = code));
