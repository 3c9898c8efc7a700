/** Runs other programs: never through a shell, and so that none outlives the command. */
import { spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { UserError } from '../base/errors';

/** Whoever may have to clean up after this process is killed. */
export interface Guardian {
  programStarted(pid: number): void;
  programEnded(pid: number): void;
  draftBegun(path: string): Promise<void> | void;
}

export interface Ending {
  readonly code: number | null;
  readonly signal: string | null;
  readonly timedOut: boolean;
  readonly stdout: string;
  /** Its end only. */
  readonly stderr: string;
}

interface Options {
  readonly env?: NodeJS.ProcessEnv;
  readonly cwd?: string;
  /** Text to send, or an open file. */
  readonly stdin?: string | number;
  readonly keepsOutput?: boolean;
  readonly seconds?: number;
  readonly guardian?: Guardian;
}

const KEPT_ERRORS = 4000;
const PACKAGES: Record<string, string> = { valgrind: 'valgrind', cc: 'gcc' };

/** With all that it has started. */
export function killGroup(pid: number): void {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

export async function execute(command: string, args: readonly string[], options: Options = {}): Promise<Ending> {
  const { env, cwd, stdin = '', keepsOutput = true, seconds, guardian } = options;
  const stdio: StdioOptions = [typeof stdin === 'number' ? stdin : 'pipe', keepsOutput ? 'pipe' : 'ignore', 'pipe'];
  const child = spawn(command, args, { env, cwd, stdio, detached: true });
  const { pid } = child;
  if (pid === undefined) {
    await once(child, 'error');
    throw new UserError(
      `Checking a native program needs ${command}. Install the package ${PACKAGES[command] ?? 'binutils'}.`,
    );
  }
  guardian?.programStarted(pid);
  const end = (): void => killGroup(pid);
  let [stdout, stderr, timedOut] = ['', '', false];
  const timer = seconds && setTimeout(() => ((timedOut = true), end()), 1000 * seconds);
  process.once('exit', end);
  child.once('exit', end);
  child.stdout?.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (stderr = (stderr + text).slice(-KEPT_ERRORS)));
  child.stdin?.on('error', () => {}).end(stdin);
  const [code, signal] = await once(child, 'close');
  clearTimeout(timer);
  process.off('exit', end);
  guardian?.programEnded(pid);
  return { code, signal, timedOut, stdout, stderr };
}

export async function outputOf(command: string, args: readonly string[], stdin?: string): Promise<string> {
  return (await execute(command, args, { stdin, env: { ...process.env, LC_ALL: 'C' } })).stdout;
}

/** Like `Promise.all`, but leaves no program running when one fails. */
export async function allOf<T extends Promise<unknown>[]>(...work: T): Promise<{ [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(work);
  return Promise.all(work) as never;
}
