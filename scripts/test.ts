/** Runs every test. The editor leaves much of two cores idle, so the tests that only compute run beside it. */
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { text } from 'node:stream/consumers';

/** These start no process and read no clock, so they cannot fail for being slow. */
const COMPUTING = 'test/engine/{baselines,catalog,formats,graphs,leaks,primitives,trace,trees,user-code}/**/*.test.ts';
/** Milliseconds for one of them, which may get little of the processor. */
const PATIENCE = 600_000;

async function passes(child: ChildProcess): Promise<boolean> {
  const [code] = await once(child, 'exit');
  return code === 0;
}

const npmRun = (script: string): Promise<boolean> =>
  passes(spawn(`npm run ${script}`, { shell: true, stdio: 'inherit' }));

function giveWay(pid: number): void {
  const { PRIORITY_LOW } = constants.priority;
  try {
    setPriority(pid, PRIORITY_LOW);
    // Linux shares the processor among sessions first, and the editor and the browser each have their own.
    writeFileSync(`/proc/${pid}/autogroup`, String(PRIORITY_LOW));
  } catch {
    // The editor is then only slower.
  }
}

/** Resolves to their report, which must not get between the lines of the editor's. */
async function inBackground(): Promise<{ passed: boolean; report: string }> {
  const mocha = [require.resolve('mocha/bin/mocha.js'), '--timeout', String(PATIENCE), COMPUTING];
  const child = spawn(process.execPath, mocha, { detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  process.once('exit', () => child.kill('SIGKILL'));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(1));
  if (child.pid) giveWay(child.pid);
  const [passed, report] = await Promise.all([passes(child), text(child.stdout)]);
  return { passed, report };
}

async function main(): Promise<boolean> {
  if (!(await npmRun(`test:unit -- --ignore "${COMPUTING}"`))) return false;
  const [inEditor, { passed, report }] = await Promise.all([npmRun('test:editor'), inBackground()]);
  console.log(`The engine's tests, which ran meanwhile:${report}`);
  return inEditor && passed;
}

void main().then((passed) => (process.exitCode = passed ? 0 : 1));
