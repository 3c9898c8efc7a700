import { spawnSync } from 'node:child_process';

/** Skips the suite, and says so, on a machine that cannot check native programs. */
export function needsValgrind(): void {
  before(function () {
    const missing = ['valgrind', 'nm', 'cc', 'c++'].filter((tool) => spawnSync(tool, ['--version']).status !== 0);
    if (missing.length === 0 && process.platform === 'linux' && process.arch === 'x64') return;
    console.warn(`\nSkipped the tests of native programs. They need Linux on x86-64, valgrind, binutils, gcc and g++.`);
    this.skip();
  });
}
