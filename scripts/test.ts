/** Runs the tests that need no editor while the editor is being installed, and then one journey through it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';

async function passes(command: string): Promise<boolean> {
  const [code] = await once(spawn(command, { shell: true, stdio: 'inherit' }), 'exit');
  return code === 0;
}

async function main(): Promise<boolean> {
  const before = await Promise.all([passes('tsx scripts/editor/prepare.ts'), passes('npm run test:unit')]);
  return !before.includes(false) && passes('mocha --reporter spec test/editor/mst.test.ts');
}

void main().then((passed) => (process.exitCode = passed ? 0 : 1));
