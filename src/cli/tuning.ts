/** How the command's process manages its memory. The variables are glibc's, and mean nothing elsewhere. */
import { isStoredGraph } from '../engine/stored/ograph';

interface Tuning {
  readonly execArgv: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

/**
 * Work on a stored graph keeps little and throws many buffers away. These trade some speed for a third less memory: V8
 * collects sooner, and glibc hands large buffers back to the system in place of keeping them.
 */
const FRUGAL: Tuning = {
  execArgv: ['--max-semi-space-size=4'],
  env: { MALLOC_MMAP_THRESHOLD_: '500000', MALLOC_TRIM_THRESHOLD_: '4000000' },
};

/** The opposite trade: huge pages, and freed buffers kept for reuse, halve the time that goes to page faults. */
const FAST: Tuning = {
  execArgv: [],
  env: {
    GLIBC_TUNABLES: ['hugetlb=1', `trim_threshold=${2 ** 28}`, `mmap_threshold=${2 ** 25}`]
      .map((setting) => `glibc.malloc.${setting}`)
      .join(':'),
  },
};

export function tuningFor(args: readonly string[]): Tuning {
  if (args.some((arg) => arg === 'upload' || isStoredGraph(arg))) return FRUGAL;
  // A native program would inherit the variable, and must run as its user runs it.
  const isNative = args.some((arg) => arg.startsWith('--function'));
  return isNative || process.env.GLIBC_TUNABLES !== undefined ? { execArgv: [] } : FAST;
}
