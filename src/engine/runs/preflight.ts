/** What comes before a run: its estimate, and a refusal if it cannot fit. */
import { UserError } from '../base/errors';
import { memoryLimit } from '../base/memory-limit';
import { byteSize } from '../base/wording';
import type { Algorithm } from '../catalog/algorithm';
import { freeSpace } from '../storage/file-store';
import { parseStoreSpec } from '../storage/store-spec';
import { EVENT_BYTES, MAX_EVENTS } from '../trace/trace';
import { describeEstimate, estimate, isBrief, type Estimate } from './estimate';
import type { RunSetup } from './input-graph';
import { forecastOnS3, type Forecast } from './s3-cost';

/** Undefined for a run that is too brief to need an estimate. */
export async function preflight(setup: RunSetup, store = 'memory'): Promise<Forecast | undefined> {
  if (store === 'memory' && isBrief(setup)) return undefined;
  const expected = await (store.startsWith('s3:') ? forecastOnS3 : estimate)(setup);
  const obstacle = obstacleTo(expected, store, setup.algorithm);
  if (!obstacle) return expected;
  const remedies = [...lessPadding(setup), obstacle.remedy].join(', or ');
  throw new UserError(
    `This run would take ${describeEstimate(expected)}, and ${obstacle.cause}. To make it fit, ${remedies}.`,
  );
}

function obstacleTo(
  { events, storedBytes }: Estimate,
  store: string,
  { roughCost }: Algorithm,
): { cause: string; remedy: string } | undefined {
  const place = parseStoreSpec(store);
  const traceBytes = events * EVENT_BYTES;
  const traceRoom = Math.min(memoryLimit(), MAX_EVENTS * EVENT_BYTES);
  if (traceBytes > traceRoom) {
    const machine = 'raise the block size B (--block) and the memory M (--memory)';
    return {
      cause: `its trace of ${byteSize(traceBytes)} cannot be kept in ${byteSize(traceRoom)}`,
      remedy: roughCost ? `${machine}, or choose an oblivious algorithm` : machine,
    };
  }
  if (place.kind === 's3') return undefined;
  const room = place.kind === 'file' ? freeSpace(place.folder) : memoryLimit() - traceBytes;
  if (storedBytes <= room) return undefined;
  const data = `the server's ${byteSize(storedBytes)} cannot be kept in the ${byteSize(room)}`;
  return place.kind === 'file'
    ? { cause: `${data} that are free in ${place.folder}`, remedy: 'choose a store with more room (--store)' }
    : { cause: `${data} of memory that a run may take`, remedy: 'choose a store on disk (--store file:DIR)' };
}

/** The bounds of a stored graph are fixed. */
function lessPadding({ input, parameters }: RunSetup): string[] {
  const padded = (['vertices', 'edges'] as const).filter((what) => parameters[what] > input.reading[what]);
  return input.stored ? [] : padded.map((what) => `lower the bound on the ${what} (--pad-${what})`);
}
