import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { MAX_RECORDS } from '../../../src/engine/native/tracer';
import { Random } from '../../../src/engine/random/random';
import { decodeTrace, encodeTrace, TRACE_LIMITS } from '../../../src/engine/trace/otrace';
import { Recorder } from '../../../src/engine/trace/recorder';

describe('the limits of a saved trace', () => {
  const limits = { ...TRACE_LIMITS };
  afterEach(() => {
    Object.assign(TRACE_LIMITS, limits);
    delete process.env.OBLIVIOUS_MAX_MEGABYTES;
  });

  /** Members of gzip unpack one after another, so gigabytes need never be made. */
  const megabytes = (count: number, fill: string | number = 0) =>
    Array<Buffer>(count).fill(gzipSync(Buffer.alloc(1e6, fill)));
  const file = (start: string, rest: Buffer[] = [], version = 1) =>
    Buffer.concat([Buffer.from('OTRACE'), Buffer.of(version, 0), gzipSync(start), ...rest]);
  const header = (fields: object) =>
    `${JSON.stringify({ algorithm: 'kruskal', parameters: { block: 1 }, events: 0, arrays: [], rounds: [], ...fields })}\n`;
  const refused = (bytes: Uint8Array, message: RegExp) => assert.throws(() => decodeTrace(bytes), message);

  it('refuse 3 GB without unpacking them', () => {
    // A reader that got as far as this would call the file altered.
    const rest = [...megabytes(20), Buffer.from('\x1f\x8bbroken', 'latin1'), ...megabytes(3000)];
    refused(file(header({ events: 214_285_714 }), rest), /too large to open.* 2,147,483,647 bytes once unpacked/);
    refused(file(header({ events: 10 }), rest), /more or fewer events than its header says/);
    refused(file(header({ records: 250e6 }), rest, 2), /at most 20,000,000 records/);
    refused(file(header({ records: 10 }), rest, 2), /more or fewer records/);
    refused(file('', rest), /its header is not JSON/);
  });

  it('refuse counts that no run has, however they are written', () => {
    for (const name of ['vertices', 'edges', 'queries', 'block', 'memory'])
      for (const value of [2e9, '2e9', [2e9], 'Infinity'])
        refused(file(header({ parameters: { [name]: value } })), /too large to open.* at most 500,000,000 /);
    refused(file(header({ events: -1 })), /more or fewer events/);
    for (const records of [-1, 0.5, null, 'many']) refused(file(header({ records }), [], 2), /more or fewer records/);
  });

  it('refuse a header that would fill the memory', () => {
    refused(file('{"rounds":', [...megabytes(7, '['), gzipSync('\n')]), /6,000,000 objects in its header/);
    Object.assign(TRACE_LIMITS, { headerBytes: 3e6, headerValues: 1000 });
    refused(file('{"rounds":[', [...megabytes(1, '0,'), gzipSync('0]}\n')]), /1,000 values in its header/);
    refused(file('{"algorithm":"', megabytes(3000, 'a')), /3,000,000 bytes in its header/);
  });

  it('refuse what this machine has no room for', () => {
    process.env.OBLIVIOUS_MAX_MEGABYTES = '2';
    refused(file(header({ events: 1e6 })), /at most 1,000,000 bytes once unpacked/);
    refused(file('{', megabytes(10, ' ')), /at most 1,000,000 bytes once unpacked/);
  });

  it('let through the largest parameters, a long header, and events that pack very well', () => {
    const [recorder, random] = [new Recorder(), new Random(1)];
    recorder.allocate(0, 1, 32);
    for (let round = 0; round < 5000; round++) {
      recorder.enter(`round ${random.below(1e9)}`);
      for (let i = 0; i < 100; i++) recorder.access('read', [{ array: 0, start: 0, count: 1 }]);
      recorder.leave();
    }
    const parameters = { vertices: 5e8, edges: 5e8, block: 2 ** 25, memory: 2 ** 28, 'set seed': 1e300 };
    const saved = { algorithm: 'own', parameters, trace: recorder.finish() };
    assert.deepEqual(decodeTrace(encodeTrace(saved)), saved);
    assert.ok(TRACE_LIMITS.records >= MAX_RECORDS);
  });
});
