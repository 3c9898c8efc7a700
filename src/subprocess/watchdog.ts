/** A thread that ends the engine's process when the main thread, which may be stuck in a user's loop, could not. */
import { rmSync, writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';

export interface WatchdogData {
  readonly parent: number;
  /** Bytes. V8 limits only its heap, and buffers lie outside that. */
  readonly memoryLimit: number;
}

const INTERVAL = 100;
/** Milliseconds for the main thread to close its stores, once the parent has gone. */
const GRACE = 2000;

const { parent, memoryLimit } = workerData as WatchdogData;
const drafts: string[] = [];
parentPort?.on('message', (draft: string) => drafts.push(draft));

function kill(): void {
  try {
    for (const draft of drafts) rmSync(draft, { force: true, recursive: true });
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

function isOrphan(): boolean {
  try {
    // An orphan gets another parent, except on Windows, where it keeps the number of the dead one.
    return process.ppid !== parent || !process.kill(parent, 0);
  } catch {
    return true;
  }
}

setInterval(() => {
  if (isOrphan()) setTimeout(kill, GRACE);
  if (process.memoryUsage.rss() <= memoryLimit) return;
  try {
    writeSync(2, 'out of memory\n');
  } finally {
    kill();
  }
}, INTERVAL);
