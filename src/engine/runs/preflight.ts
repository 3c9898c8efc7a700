/** What comes before a run: its estimate, and a refusal if it cannot fit. */
import { UserError } from '../base/errors';
import { memoryLimit } from '../base/memory-limit';
import { byteSize } from '../base/wording';
import type { Algorithm } from '../catalog/algorithm';
import type { Parameters } from '../catalog/parameters';
import { freeSpace } from '../storage/file-store';
import { parseStoreSpec } from '../storage/store-spec';
import { EVENT_BYTES, MAX_EVENTS } from '../trace/trace';
import type { RunInput } from './compare';
import { describeEstimate, estimate, isBrief, type Estimate } from './estimate';
import { parametersFor } from './run';
import { forecastOnS3, type Forecast } from './s3-cost';

/** Undefined for a run that is too brief to need an estimate. */
export async function preflight(
  algorithm: Algorithm,
  input: RunInput,
  store = 'memory',
): Promise<Forecast | undefined> {
  const parameters = parametersFor(algorithm, input.graph, input.options);
  if (store === 'memory' && isBrief(algorithm, parameters)) return undefined;
  return forecast(algorithm, input, parameters, store, lessPadding(input, parameters));
}

/** Refuses a run that cannot fit. */
export async function forecast(
  algorithm: Algorithm,
  { graph }: Pick<RunInput, 'graph'>,
  parameters: Parameters,
  store: string,
  otherRemedies: readonly string[] = [],
): Promise<Forecast> {
  const expected = await (store.startsWith('s3:') ? forecastOnS3 : estimate)(algorithm, graph, parameters);
  const obstacle = obstacleTo(expected, store, algorithm);
  if (!obstacle) return expected;
  const remedies = [...otherRemedies, obstacle.remedy].join(', or ');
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

function lessPadding({ graph }: RunInput, { vertices, edges }: Parameters): string[] {
  return [
    ...(vertices > graph.names.length ? ['lower the bound on the vertices (--pad-vertices)'] : []),
    ...(edges > graph.sources.length ? ['lower the bound on the edges (--pad-edges)'] : []),
  ];
}
