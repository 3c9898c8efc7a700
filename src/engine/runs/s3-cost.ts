/** What a run will ask of S3, where each request costs time and money. */
import { byteSize } from '../base/wording';
import { describeCount, estimate, TIME_LIMITS, type Estimate } from './estimate';
import type { RunSetup } from './input-graph';

export interface Forecast extends Estimate {
  /** On S3, the estimate for the fastest method, if that was not chosen and is much cheaper. */
  readonly fastest?: Estimate;
}

/** The fastest method is worth a word if it saves half the requests, and at least so many. */
const WORTH_SAVING = 100;
/** Longer than for other stores: the run itself is far slower, and its requests are hard to guess from a smaller one. */
const DRY_RUN_MILLISECONDS = 2000;

export async function forecastOnS3(setup: RunSetup): Promise<Forecast> {
  const { algorithm, parameters } = setup;
  const by = (shortcuts: boolean): Promise<Estimate> =>
    estimate(
      { ...setup, parameters: { ...parameters, shortcuts } },
      { ...TIME_LIMITS, whole: DRY_RUN_MILLISECONDS, onS3: true },
    );
  const chosen = await by(parameters.shortcuts);
  if (parameters.shortcuts || algorithm.nature !== 'oblivious') return chosen;
  const fastest = await by(true);
  const [before, after] = [Number(chosen.requests), Number(fastest.requests)];
  return before - after >= Math.max(WORTH_SAVING, before / 2) ? { ...chosen, fastest } : chosen;
}

/**
 * A sentence or two for before the run. Undefined unless it is on S3.
 * @param choice how the host's user chooses the fastest method.
 */
export function announceRequests(expected: Forecast | undefined, choice: string): string | undefined {
  if (expected?.requests === undefined) return undefined;
  const { fastest, bytes, accuracy } = expected;
  const moved = `${byteSize(bytes)}${accuracy === 'least' ? ' or more' : ''}`;
  const pointer = fastest ? ` The fastest method (${choice}) would make ${requestsOf(fastest)}.` : '';
  return `This run will make ${requestsOf(expected)} requests to S3, and move ${moved}.${pointer}`;
}

/** The same for a line of progress. */
export function requestsInBrief(expected: Forecast | undefined): string | undefined {
  if (expected?.requests === undefined) return undefined;
  const { fastest } = expected;
  return `${requestsOf(expected)} requests to S3${fastest ? ` (fastest method: ${requestsOf(fastest)})` : ''}`;
}

const requestsOf = ({ accuracy, requests = 0 }: Estimate): string => describeCount(accuracy, requests);
