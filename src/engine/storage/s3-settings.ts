/** What the environment and the AWS profile say about reaching S3, beyond what the SDK reads for itself. */
import { loadConfig } from '@smithy/core/config';
import { Fault, REGION } from './s3-faults';

const DEFAULT_PATIENCE_SECONDS = 10;
const MAX_PATIENCE_SECONDS = 3600;
/** By default a request is tried for so many times the patience. */
const PATIENCES_TO_RETRY = 9;
const MAX_RETRY_SECONDS = 86_400;
const ADDRESSING = ['auto', 'path', 'virtual'] as const;

/** In milliseconds. */
export interface TimeLimits {
  /** How long the server may be silent. */
  readonly patience: number;
  /** For how long a request that keeps failing is tried again. */
  readonly retryFor: number;
}

export function timeLimits(): TimeLimits {
  const { OBLIVIOUS_S3_TIMEOUT, OBLIVIOUS_S3_RETRY } = process.env;
  const patience = Number(OBLIVIOUS_S3_TIMEOUT || DEFAULT_PATIENCE_SECONDS);
  if (!(patience > 0 && patience <= MAX_PATIENCE_SECONDS))
    throw new Fault(`OBLIVIOUS_S3_TIMEOUT must be a number of seconds above 0, up to ${MAX_PATIENCE_SECONDS}`);
  const retryFor = Number(OBLIVIOUS_S3_RETRY || PATIENCES_TO_RETRY * patience);
  if (!(retryFor >= 0 && retryFor <= MAX_RETRY_SECONDS))
    throw new Fault(`OBLIVIOUS_S3_RETRY must be a number of seconds from 0 to ${MAX_RETRY_SECONDS}`);
  return { patience: Math.ceil(1000 * patience), retryFor: 1000 * retryFor };
}

/** Whether the bucket goes in the path or in the host name. The profile's setting is that of the AWS command line. */
export async function addressing(): Promise<(typeof ADDRESSING)[number]> {
  const chosen = await loadConfig<string>({
    environmentVariableSelector: (env) => env.OBLIVIOUS_S3_ADDRESSING || undefined,
    configFileSelector: (profile) => profile['s3.addressing_style'],
    default: 'auto',
  })();
  const found = ADDRESSING.find((style) => style === chosen);
  if (found) return found;
  throw new Fault("OBLIVIOUS_S3_ADDRESSING, or the profile's addressing_style, must be auto, path or virtual");
}

/** In the order of the AWS command line. The SDK alone would pass over AWS_DEFAULT_REGION. */
export async function firstRegion(fromProfile: () => Promise<string>): Promise<string> {
  const name = ['AWS_REGION', 'AWS_DEFAULT_REGION'].find((each) => process.env[each]);
  // Most compatible services have no regions, yet a signature must name one.
  if (!name) return fromProfile().catch(() => 'us-east-1');
  const region = String(process.env[name]);
  if (!REGION.test(region)) throw new Fault(`${name} must be the name of a region, such as eu-west-2`);
  return region;
}
