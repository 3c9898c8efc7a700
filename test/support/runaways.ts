import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { CLI, ROOT } from './cli';

/** An algorithm that puts data on the server, prints the number of its process, and then does as `body` says. */
export const algorithmThat = (body: string) =>
  `export default async function ({ edges, array }) {\n  const rows = await array(edges, 'copy'); console.log(process.pid);\n  ${body}\n}\n`;

/** V8 ends the process over this one, whatever the limit on the heap. */
export const GROWS_A_QUEUE = 'const q = [0]; for (let i = 0; i < q.length; i++) q.push(i);';

/** Starts the built command on such an algorithm, in a group of its own as a shell would, and waits until it reaches `body`. */
export async function startRunaway(body: string, store = 'memory', env: NodeJS.ProcessEnv = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'runaway-'));
  writeFileSync(join(folder, 'own.oblivious.js'), algorithmThat(body));
  const args = [CLI, 'run', 'own.oblivious.js', join(ROOT, 'examples/islands.edges'), '--store', store];
  const command = spawn(process.execPath, args, { cwd: folder, detached: true, env: { ...process.env, ...env } });
  // Standard error ends only when both processes have.
  const ended = Promise.all([once(command, 'exit'), text(command.stderr)]).then(([[status, signal], stderr]) => {
    rmSync(folder, { recursive: true });
    return { status, signal, stderr };
  });
  const [said] = await Promise.race([once(command.stdout, 'data'), ended.then(({ stderr }) => assert.fail(stderr))]);
  return { pid: Number(command.pid), enginePid: parseInt(said), ended };
}
