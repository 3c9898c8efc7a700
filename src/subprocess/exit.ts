/** Why the engine's process ended, in a user's words. */

export interface Exit {
  /** For a process that ended before its work was done. */
  readonly cause: string;
  /** What it wrote to standard error, unless that is a crash report which `cause` explains. */
  readonly output: string;
}

/** What V8, the C++ runtime and our watchdog say before they end a process. */
const OUT_OF_MEMORY = /out of memory|invalid (?:size error|(?:array|table|string) (?:length|size))|\bOOM\b|bad_alloc/i;

const ADVICE =
  'In an algorithm of your own, look for a list that grows without end. ' +
  'For a large graph, choose a store on disk (--store file:DIR).';

export function describeExit(code: number | null, signal: string | null, output: string): Exit {
  if (code !== 0 && OUT_OF_MEMORY.test(output)) return { cause: `The engine ran out of memory. ${ADVICE}`, output: '' };
  if (signal === 'SIGKILL') return { cause: `The engine was killed, perhaps for lack of memory. ${ADVICE}`, output };
  return { cause: `The engine stopped unexpectedly, with ${signal ? `signal ${signal}` : `code ${code}`}.`, output };
}
