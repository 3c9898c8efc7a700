/** Makes files that no other user of the machine may read, for keys and for results in the clear. */
import { execFile } from 'node:child_process';
import { open, type FileHandle } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

/** Opens a new file for writing and reading. Rejects with EEXIST if anything has the name, even a link. */
export async function createPrivateFile(path: string): Promise<FileHandle> {
  const file = await open(path, 'wx+', 0o600);
  // Some disks have no permissions, such as those with FAT. Other systems pass over the mode there too.
  if (process.platform === 'win32')
    await restrictToUser(path).catch(() => process.emitWarning(`${path} could not be closed to other users.`));
  return file;
}

/** Windows takes from a mode only whether the file is read-only. Who may open it is inherited from its folder. */
async function restrictToUser(path: string): Promise<void> {
  // An account's name can be ambiguous, and its security identifier cannot.
  const [, user] = /"(S-1-[\d-]+)"\s*$/.exec(await runSystemProgram('whoami', '/user', '/fo', 'csv', '/nh')) ?? [];
  if (!user) throw new Error('The user is unknown.');
  await runSystemProgram('icacls', resolve(path), '/inheritance:r', '/grant:r', `*${user}:F`);
}

/** By its full path, since Windows looks for a bare name in the current folder first. */
async function runSystemProgram(name: string, ...args: string[]): Promise<string> {
  const program = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', `${name}.exe`);
  return (await promisify(execFile)(program, args, { windowsHide: true })).stdout;
}
