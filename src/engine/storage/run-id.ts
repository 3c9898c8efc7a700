/**
 * A run's id, which also tells the machine that made it whether the run's process is still there.
 *
 * No sign of life would do for that: a stopped process gives none and may yet go on, and Bob would see when they come.
 * The id is a random salt and five salted hashes, so it is as good as random to whoever is not on that machine.
 */
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname, networkInterfaces, uptime } from 'node:os';

/** `unknown` is a run of another machine or container, or of a release whose ids were only random. */
export type RunState = { state: 'leftover' | 'unknown' } | { state: 'running'; pid: number };

/** Where a process runs. Only Linux gives the last two. */
export interface Host {
  /** Outlasts a restart. */
  readonly machine: string;
  /** Is new at each restart. */
  readonly boot: string;
  /** Processes with the same see each other by the same numbers. A container has its own. */
  readonly namespaces: string;
}

const SALT_DIGITS = 16;
const TAG_DIGITS = 8;
const ID = /^([\da-f]{16})([\da-f]{40})$/;
const RANDOM_ID = /^[\da-f]{24}$/;

export function newRunId(host = thisHost(), pid = process.pid): string {
  const salt = randomBytes(SALT_DIGITS / 2).toString('hex');
  const { machine, boot, scope, mask, start } = tagsOf(salt, host);
  const numbers = [machine, boot, scope, (mask ^ pid) >>> 0, start(statusOf(pid)?.start)];
  return salt + numbers.map((number) => number.toString(16).padStart(TAG_DIGITS, '0')).join('');
}

export function isRunId(text: string): boolean {
  return ID.test(text) || RANDOM_ID.test(text);
}

/**
 * A run is a leftover only if its process is known to be gone.
 * @param written when the run last wrote to the store, in milliseconds since 1970.
 */
export function stateOf(runId: string, written: number, host = thisHost()): RunState {
  const [, salt, digits] = ID.exec(runId) ?? [];
  if (!salt) return { state: 'unknown' };
  const [machine, boot, scope, masked, start] = Array.from(digits.matchAll(/.{8}/g), ([tag]) => parseInt(tag, 16));
  const ours = tagsOf(salt, host);
  if (scope !== ours.scope) {
    // A copy of this machine looks like an earlier boot of it, unless it has written since this one began.
    const restarted = machine === ours.machine && boot !== ours.boot && written < Date.now() - 1000 * uptime();
    return { state: restarted ? 'leftover' : 'unknown' };
  }
  const pid = (masked ^ ours.mask) >>> 0;
  const status = statusOf(pid);
  const isAnother = status && start !== ours.start() && start !== ours.start(status.start);
  return !exists(pid) || status?.ended || isAnother ? { state: 'leftover' } : { state: 'running', pid };
}

export function thisHost(): Host {
  const cards = orNothing(() =>
    Object.values(networkInterfaces()).flatMap((addresses = []) => addresses.map(({ mac }) => mac)),
  );
  return {
    machine: [hostname(), contentOf('/etc/machine-id'), ...[...new Set(cards)].sort()].join(),
    boot: contentOf('/proc/sys/kernel/random/boot_id'),
    namespaces: ['pid', 'time'].map((kind) => orNothing(() => readlinkSync(`/proc/self/ns/${kind}`))).join(),
  };
}

function tagsOf(
  salt: string,
  { machine, boot, namespaces }: Host,
): Record<'machine' | 'boot' | 'scope' | 'mask', number> & { start(ticks?: string): number } {
  const tag = (...parts: unknown[]): number =>
    createHash('sha256')
      .update(JSON.stringify([salt, parts]))
      .digest()
      .readUInt32BE();
  const scope = [boot || machine, namespaces];
  return {
    // A sandbox that hides the boot's id must not pass for another boot.
    machine: tag('machine', machine, Boolean(boot)),
    boot: tag('boot', boot),
    scope: tag('scope', scope),
    mask: tag('pid', scope),
    start: (ticks) => tag('start', scope, ticks),
  };
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** When a process began, which tells it from a later one with its number, and whether it only waits to be reaped. */
function statusOf(pid: number): { start: string; ended: boolean } | undefined {
  // A sandbox may show the /proc of the outside, where the numbers are those of other processes.
  if (orNothing(() => readlinkSync('/proc/self')) !== String(process.pid)) return undefined;
  // The fields after the program's name, which may itself hold spaces and brackets.
  const fields = contentOf(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, '')
    .split(' ');
  return fields.length > 19 ? { start: fields[19], ended: fields[0] === 'Z' } : undefined;
}

const contentOf = (path: string): string => orNothing(() => readFileSync(path, 'utf8')) ?? '';

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
