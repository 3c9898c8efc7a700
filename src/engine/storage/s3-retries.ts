/** Rides out a server's trouble. The SDK's own retries count attempts, and we count time. */
import { isThrottlingError, isTransientError } from '@smithy/core/retry';
import { count } from '../base/wording';
import { causeOf, codeOf, Fault, headerOf, statusOf, UNREACHABLE } from './s3-faults';
import { timeLimits } from './s3-settings';
import { untilAborted } from './until-aborted';

// All times are in milliseconds.
const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 4000;
/** An address that has never answered is more likely mistyped than down. */
const RETRY_UNKNOWN_SERVER_FOR = 1000;
/** A shorter hitch is not worth a word. */
const TELL_AFTER = 1000;
const TELL_EVERY = 15_000;
/** A transfer gets a millisecond more for so many bytes: a link may be slow, but a trickle must end. */
const SLOWEST_BYTES_PER_MILLISECOND = 16;

export interface RetryOptions {
  /** For how long a request that keeps failing is tried again. By default, as the environment says. */
  readonly retryFor?: number;
  readonly onWait?: (message: string) => void;
}

/** Whether the same request might succeed later. */
export function mayPass(error: unknown): boolean {
  const sdkError = error as Parameters<typeof isTransientError>[0];
  // A batch of deletes reports the last two key by key, with no status.
  return (
    isTransientError(sdkError) ||
    isThrottlingError(sdkError) ||
    /^(InternalError|ServiceUnavailable)$/.test(codeOf(error))
  );
}

/** Sends the requests to one place, each until it succeeds, fails for good or runs out of time. */
export class Retries {
  private readonly attempts = new Set<AbortController>();
  /** One for each request under way, which ends its retries. */
  private readonly requests = new Set<AbortController>();
  /** Those of them that have failed. */
  private readonly failing = new Set<AbortController>();
  private readonly retryFor: number;
  private hurriedAt = Infinity;
  private hasAnswered = false;
  private toldAt = -Infinity;
  private owesAllClear = false;

  /** @param patience how long the server may be silent. */
  constructor(
    private readonly url: string,
    private readonly patience: number,
    private readonly options: RetryOptions = {},
  ) {
    this.retryFor = options.retryFor ?? timeLimits().retryFor;
  }

  /** @param bytes how many the request moves. */
  async send<T>(request: (signal: AbortSignal) => Promise<T>, bytes = 0): Promise<T> {
    const [began, retrying] = [performance.now(), new AbortController()];
    this.requests.add(retrying);
    let failedAt: number | undefined;
    try {
      for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
        try {
          const reply = await this.attempt(request, bytes);
          this.succeeded(retrying);
          return reply;
        } catch (error) {
          const now = performance.now();
          failedAt ??= now;
          if (statusOf(error) !== undefined) this.hasAnswered = true;
          if (retrying.signal.aborted || !mayPass(error)) throw error;
          const left = this.endOfRetries(error, began, failedAt) - now;
          if (left <= 0) {
            // The clean-up that follows need not wait as long again.
            this.hurry();
            throw Object.assign(error as Error, { $triedFor: now - began });
          }
          this.failing.add(retrying);
          const wait = Math.min(left, pauseAfter(error, pause));
          if (now + wait - began > TELL_AFTER && left > TELL_AFTER) this.tell(error, left);
          await sleep(wait, retrying.signal);
        }
      }
    } finally {
      this.requests.delete(retrying);
      this.failing.delete(retrying);
    }
  }

  /** From now on a request gets the patience once, with all its retries. */
  hurry(): void {
    this.hurriedAt = Math.min(this.hurriedAt, performance.now());
  }

  /** The requests under way may finish their present attempt, and make no other. */
  stopRetrying(): void {
    for (const request of this.requests) request.abort(closed());
  }

  abortAll(): void {
    this.stopRetrying();
    for (const attempt of this.attempts) attempt.abort(closed());
  }

  private endOfRetries(error: unknown, began: number, failedAt: number): number {
    const unknown = !this.hasAnswered && UNREACHABLE.test(codeOf(error));
    return Math.min(
      failedAt + Math.min(this.retryFor, unknown ? RETRY_UNKNOWN_SERVER_FOR : Infinity),
      Math.max(began, this.hurriedAt) + this.patience,
    );
  }

  private async attempt<T>(request: (signal: AbortSignal) => Promise<T>, bytes: number): Promise<T> {
    const controller = new AbortController();
    const allowed = (this.hurriedAt === Infinity ? 3 : 1) * this.patience + bytes / SLOWEST_BYTES_PER_MILLISECOND;
    const timer = setTimeout(() => controller.abort(Object.assign(new Error(), { name: 'TimeoutError' })), allowed);
    this.attempts.add(controller);
    try {
      // The SDK does not heed the signal everywhere, for one while it waits for credentials.
      return await untilAborted(request(controller.signal), controller.signal);
    } finally {
      clearTimeout(timer);
      this.attempts.delete(controller);
    }
  }

  private tell(error: unknown, left: number): void {
    if (performance.now() - this.toldAt < TELL_EVERY) return;
    this.toldAt = performance.now();
    this.owesAllClear = true;
    this.options.onWait?.(
      `Waiting up to ${count(Math.round(left / 1000))} s more for S3: ${causeOf(error)}. The store is ${this.url}.`,
    );
  }

  private succeeded(request: AbortController): void {
    this.hasAnswered = true;
    this.failing.delete(request);
    if (!this.owesAllClear || this.failing.size > 0) return;
    this.owesAllClear = false;
    this.options.onWait?.('S3 answers again.');
  }
}

const closed = (): Fault => new Fault('the store was closed');

/** Jitter keeps the requests that failed together from coming back together. The server may ask for longer. */
function pauseAfter(error: unknown, pause: number): number {
  const asked = headerOf(error, 'retry-after') ?? '';
  const wanted = /^\d+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - Date.now();
  return Math.max((pause * (1 + Math.random())) / 2, wanted || 0);
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout;
  const slept = new Promise<void>((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return untilAborted(slept, signal).finally(() => clearTimeout(timer));
}
