#!/usr/bin/env node
/** Starts the command in a process of its own. This one stays free to hear Ctrl-C, explain a crash, and clean up. */
import { closeSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../engine/base/errors';
import { memoryLimit } from '../engine/base/memory-limit';
import { describeAbandoned, removeRun } from '../engine/storage/open-store';
import { Subprocess } from '../subprocess/parent';
import type { CommandListener } from './command-process';
import { located, Terminal } from './terminal';
import { tuningFor } from './tuning';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** After this long, another signal ends the process at once. Sooner it is an echo, such as npm and timeout send. */
const ECHO_MILLISECONDS = 1000;

const terminal = new Terminal(process.stdout, process.stderr);

async function main(): Promise<number> {
  // A mistaken limit is best refused here, before the child needs it to start.
  memoryLimit();
  // A debugger is meant for the user's algorithm, so its port goes to the child.
  if (process.execArgv.some((flag) => flag.startsWith('--inspect'))) (await import('node:inspector')).close();

  let exitCode: number | undefined;
  let uploading: string | undefined;
  const listener: CommandListener = {
    finished: (code) => (exitCode = Math.max(code, exitCode ?? 0)),
    uploading: (path) => (uploading = path),
  };
  const args = process.argv.slice(2);
  const { execArgv, env } = tuningFor(args);
  const command = new Subprocess(join(__dirname, 'command.js'), {
    args,
    execArgv: [...execArgv, ...process.execArgv],
    env,
    stdin: 'inherit',
    descriptors: [2],
    listener,
    removeRun: ({ store, runId }) => removeRun(store, runId),
  });

  let interruption: { signal: NodeJS.Signals; onStore: boolean } | undefined;
  let mayLeave = false;
  function interrupt(signal: NodeJS.Signals): void {
    // A hang-up is never a sign of impatience, and there may be nobody left to tell.
    if (mayLeave && signal !== 'SIGHUP') leave(command);
    if (interruption) return;
    interruption = { signal, onStore: command.runsWithData.length > 0 };
    setTimeout(() => {
      mayLeave = true;
      terminal.showProgress({ message: "Removing the run's data. Press Ctrl-C again to leave it." });
    }, ECHO_MILLISECONDS).unref();
    void command.stop();
  }
  // A terminal that has closed fails every write, and the clean-up must go on.
  process.stderr.on('error', () => {});
  // Node would abort over it on the way out, when it restores the terminal's settings.
  process.once('SIGHUP', () => process.once('exit', () => [0, 1, 2].forEach((descriptor) => closeSync(descriptor))));
  for (const signal of SIGNALS) process.on(signal, interrupt);

  const { cause, output, leftovers } = await command.ended;
  if (output) process.stderr.write(output);
  // Exit 1 means "leak" and 0 "none", so only a command that came to its end may give them.
  if (!interruption && exitCode !== undefined && leftovers.length === 0) return exitCode;
  terminal.eraseProgress();
  const partial = uploading && exitCode === undefined ? [`"oblivious delete ${uploading}" removes what was sent.`] : [];
  if (interruption && !interruption.onStore && partial.length === 0 && process.platform !== 'win32') {
    // There is nothing to report, so the shell may as well see the usual end. On Windows that would be exit 1.
    process.off(interruption.signal, interrupt).kill(process.pid, interruption.signal);
  } else {
    const explanation = interruption ? ['Interrupted.'] : exitCode === undefined ? [cause] : [];
    terminal.warn(located([...explanation, ...leftovers, ...partial].join(' ')));
  }
  return 2;
}

/** Exits in the middle of the clean-up, and says what it has not got to. */
function leave(command: Subprocess<unknown>): never {
  const left = command.runsWithData.map(({ store, runId }) => describeAbandoned(store, runId));
  terminal.eraseProgress();
  terminal.warn(located(['Interrupted.', ...left].join(' ')));
  command.abandon();
  process.exit(2);
}

void main()
  .catch((error) => (terminal.warn(located(messageOf(error))), 2))
  .then((code) => (process.exitCode = code));
