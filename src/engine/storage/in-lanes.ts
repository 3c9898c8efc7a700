/** Does the work for each item, so many at a time. Starts no more once one has failed or the signal has aborted. */
export async function inLanes<T>(
  lanes: number,
  items: readonly T[],
  work: (item: T) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  let started = 0;
  const lane = async (): Promise<void> => {
    while (started < items.length) {
      signal?.throwIfAborted();
      await work(items[started++]);
    }
  };
  try {
    await Promise.all(Array.from({ length: lanes }, lane));
  } finally {
    started = items.length;
  }
}
