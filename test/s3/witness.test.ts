// The server's own account of a run, taken from the wire and owing nothing to the engine's recorder.
import assert from 'node:assert/strict';
import { openStore } from '../../src/engine/storage/open-store';
import { isAccess, Op, type Trace } from '../../src/engine/trace/trace';
import { itSeesNoPlaintext } from '../engine/storage/plaintext';
import { runOn, smallGraph } from '../engine/storage/runs';
import { describeWithGateway, usePrefix } from './gateway';
import { useProxy, type Received } from './proxy';
import { resultOf } from '../support/results';

/** These hold the time, a random id, or a hash of ciphertext. */
const VARYING = ['authorization', 'x-amz-date', 'amz-sdk-invocation-id', 'x-amz-content-sha256'];

/** All of each request but its ciphertext. Sorted, since those of one round trip race each other. */
function shapes(requests: Received[]) {
  return requests
    .map(({ method, url, headers, body }) => {
      const fixed = Object.entries(headers).filter(([name]) => !VARYING.includes(name));
      return JSON.stringify([method, url, fixed, method === 'PUT' ? body.length : String(body)]);
    })
    .sort();
}

/** The blocks that the requests moved, in order of arrival, worked out from names, sizes and ranges alone. */
function accessesOnWire(requests: Received[]) {
  const sizes = new Map<string, number>();
  return requests.flatMap(({ method, name, headers, body }) => {
    if (!name) return [];
    const [array, first, last] = name.split(/\D/).map(Number);
    if (method === 'PUT') sizes.set(name, body.length / (last - first + 1));
    const size = Number(sizes.get(name));
    const [from, to] = headers.range?.match(/\d+/g)?.map(Number) ?? [0, body.length - 1];
    return accesses(method === 'PUT' ? Op.write : Op.read, array, first + from / size, (to + 1 - from) / size, size);
  });
}

/** The blocks that the trace shows, by round trip. */
function roundTripsOf({ events, arrays }: Trace) {
  const trips: string[][] = [];
  events.ops.forEach((op, i) => {
    if (!isAccess(op)) return;
    if (events.opens[i]) trips.push([]);
    const array = events.arrays[i];
    trips.at(-1)?.push(...accesses(op, array, events.starts[i], events.counts[i], arrays[array].blockBytes));
  });
  return trips;
}

function accesses(op: number, array: number, start: number, count: number, bytes: number) {
  assert.ok(Number.isInteger(count));
  return Array.from({ length: count }, (_, i) => `op ${op}, array ${array}, block ${start + i}, ${bytes} bytes`);
}

describeWithGateway('a proxy in front of S3', () => {
  const place = usePrefix();
  const proxy = useProxy();

  /** Runs on two graphs of one size, checks that the wire bears out each trace, and returns the requests of each. */
  async function witness(algorithm: string) {
    const runs = [];
    for (const seed of [1, 2]) {
      const { trace, write } = await runOn(await openStore(place.spec, { runId: 'a' }), algorithm, smallGraph(seed));
      const requests = proxy().received.splice(0);
      const onWire = accessesOnWire(requests);
      assert.equal(onWire.length, trace.totals.reads + trace.totals.writes);
      for (const trip of roundTripsOf(trace)) assert.deepEqual(onWire.splice(0, trip.length).sort(), trip.sort());
      runs.push({ result: await resultOf({ write }), requests: shapes(requests) });
    }
    assert.notDeepEqual(runs[0].result, runs[1].result);
    return runs.map(({ requests }) => requests);
  }

  it('sees the trace that we show, and the same requests for the MST of two graphs', async () => {
    const [first, second] = await witness('mst');
    assert.deepEqual(first, second);
  });

  it("sees the trace that we show, and different requests for Kruskal's algorithm", async () => {
    const [first, second] = await witness('kruskal');
    assert.notDeepEqual(first, second);
  });

  itSeesNoPlaintext((seen) => {
    proxy().conduct = ({ url, headers, body }, forward) => {
      seen.push(Buffer.from(decodeURIComponent(url) + JSON.stringify(headers)), body);
      return forward();
    };
    return openStore(place.spec);
  });
});
