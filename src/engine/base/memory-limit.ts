import { totalmem } from 'node:os';
import { UserError } from './errors';

/** The rest is for the editor and the system, which a machine that swaps would take down along with the run. */
const SHARE = 3 / 4;

/** The bytes that the process of a run may take. */
export function memoryLimit(): number {
  const chosen = process.env.OBLIVIOUS_MAX_MEGABYTES;
  // A container's limit is 0, undefined or enormous where there is none.
  if (!chosen) return SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (Number(chosen) > 0) return 1e6 * Number(chosen);
  throw new UserError(`OBLIVIOUS_MAX_MEGABYTES must be a number above 0, not "${chosen}".`);
}
