/**
 * Promises. While each is awaited at once, one thing happens at a time, and waiting shows nothing. Otherwise requests
 * overlap, and their order follows from who waits how often. So then no secret may decide a wait.
 */
import type { Here } from './here';
import type { Cell, Pending } from './values';

/** Waiting for a promise takes longer than for any other value. */
export function pause(here: Here, cell: Cell): void {
  const isPromise = (): boolean => [...cell.values].some(({ kind }) => kind === 'promise');
  here.analysis.pauses.push(() => here.request('pause', isPromise() ? cell : undefined));
}

export function awaited(here: Here, cell: Cell): Cell {
  const out = here.cell().dependsOn(cell);
  pause(here, cell);
  cell.each((value) => {
    if (value.kind !== 'promise') return out.add(value);
    here.analysis.awaited.add(value);
    return out.takes(value.result);
  });
  return out;
}

export function promiseOf(here: Here, result: Cell): Cell {
  const promise = here.once('promise', (): Pending => ({ kind: 'promise', result: here.cell() }));
  promise.result.takes(awaited(here, result));
  return here.cell(promise);
}

/** For the result of a call that is not awaited at once. */
export function notAwaited(here: Here, result: Cell): Cell {
  const { analysis } = here;
  const reason = 'This call is not awaited, so the run could end before its requests do; await it.';
  return result.each((value) => {
    if (value.kind !== 'promise') return;
    analysis.overlaps = true;
    here.lastly(() => analysis.awaited.has(value) || here.giveUp(reason));
  });
}
