import { encodeTrace } from '../../src/engine/trace/otrace';
import { Recorder } from '../../src/engine/trace/recorder';

/** A file with more arrays than a page is given a copy of. Each is written once and freed. */
export function traceOfManyArrays(): Uint8Array {
  const recorder = new Recorder();
  for (let array = 0; array <= 2 ** 17; array++) {
    recorder.allocate(array, 1 + (array >> 8), 64);
    recorder.access('write', [{ array, start: array >> 8, count: 1 }]);
    recorder.free(array);
  }
  return encodeTrace({ algorithm: 'many', parameters: { block: 8, memory: 64 }, trace: recorder.finish() });
}
