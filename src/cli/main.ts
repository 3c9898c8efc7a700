#!/usr/bin/env node
/** Starts the command in a process of its own. This one stays free to hear Ctrl-C, explain a crash, and clean up. */
import { join } from 'node:path';
import { messageOf } from '../engine/base/errors';
import { memoryLimit } from '../engine/base/memory-limit';
import { removeRun } from '../engine/storage/open-store';
import { Subprocess } from '../subprocess/parent';
import type { CommandListener } from './parent';
import { eraseProgress, located, warn } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** After this long, another signal ends the process at once. Sooner it is an echo, such as npm and timeout send. */
const CLEAN_UP_MILLISECONDS = 5000;

async function main(): Promise<number> {
  // A mistaken limit is best refused here, before the child needs it to start.
  memoryLimit();
  // A debugger is meant for the user's algorithm, so its port goes to the child.
  if (process.execArgv.some((flag) => flag.startsWith('--inspect'))) (await import('node:inspector')).close();

  let exitCode: number | undefined;
  const listener: CommandListener = { finished: (code) => (exitCode = Math.max(code, exitCode ?? 0)) };
  const command = new Subprocess(join(__dirname, 'command.js'), {
    args: process.argv.slice(2),
    execArgv: process.execArgv,
    stdin: 'inherit',
    descriptors: [2],
    listener,
    removeRun: ({ store, runId }) => removeRun(store, runId),
  });

  let interruption: { signal: NodeJS.Signals; onStore: boolean } | undefined;
  function interrupt(signal: NodeJS.Signals): void {
    if (interruption) return;
    setTimeout(() => SIGNALS.forEach((each) => process.off(each, interrupt)), CLEAN_UP_MILLISECONDS).unref();
    interruption = { signal, onStore: command.hasStoredRuns };
    void command.stop();
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);

  const { cause, output, leftovers } = await command.ended;
  if (output) process.stderr.write(output);
  // Exit 1 means "leak" and 0 "none", so only a command that came to its end may give them.
  if (!interruption && exitCode !== undefined && leftovers.length === 0) return exitCode;
  eraseProgress();
  if (interruption && !interruption.onStore) {
    // There is nothing to report, so the shell may as well see the usual end.
    process.off(interruption.signal, interrupt).kill(process.pid, interruption.signal);
  } else {
    const explanation = interruption ? ['Interrupted.'] : exitCode === undefined ? [cause] : [];
    warn(located([...explanation, ...leftovers].join(' ')));
  }
  return 2;
}

void main()
  .catch((error) => (warn(located(messageOf(error))), 2))
  .then((code) => (process.exitCode = code));
