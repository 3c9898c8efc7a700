// For --import: kills the command, both of its processes, just before its KILL_AT-th change to a file.
import fs from 'node:fs';
import process from 'node:process';
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.argv[1].endsWith('command.js')) {
  let left = Number(process.env.KILL_AT);
  const patch = (owner, ...names) => {
    for (const name of names) {
      const original = owner[name];
      owner[name] = function (...args) {
        if (--left === 0) for (const pid of [process.ppid, process.pid]) process.kill(pid, 'SIGKILL');
        return original.apply(this, args);
      };
    }
  };
  const { open } = fs.promises;
  fs.promises.open = async (...args) => {
    const file = await open(...args);
    patch(file, 'write', 'writeFile', 'sync');
    return file;
  };
  patch(fs.promises, 'mkdir', 'unlink', 'rmdir', 'rm', 'rename');
  patch(fs, 'mkdirSync', 'writeSync', 'unlinkSync', 'rmSync');
}
