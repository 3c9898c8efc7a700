import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { algorithmNamed, CATALOG } from '../../../src/engine/catalog/catalog';
import { Random } from '../../../src/engine/random/random';
import { savedTraceOf } from '../../../src/engine/runs/report';
import { run } from '../../../src/engine/runs/run';
import { MemoryStore } from '../../../src/engine/storage/memory-store';
import { CHUNK_RUNS, Chunker } from '../../../src/engine/trace/chunker';
import { TraceDiff } from '../../../src/engine/trace/diff';
import { exportTrace } from '../../../src/engine/trace/export';
import type { Interval } from '../../../src/engine/trace/interval';
import { decodeTrace, encodeTrace } from '../../../src/engine/trace/otrace';
import { arraysIn, outlineOf } from '../../../src/engine/trace/outline';
import { opsAt, Plotter } from '../../../src/engine/trace/plot';
import { Recorder, type Extent } from '../../../src/engine/trace/recorder';
import { explain } from '../../../src/engine/trace/round-names';
import { Timeline } from '../../../src/engine/trace/timeline';
import { Op, type Trace } from '../../../src/engine/trace/trace';
import { graphOf, grownFromEars } from '../../support/graphs';
import { check } from '../../support/tables';

const secret = graphOf('Hiddenname-b 31337.25, b-c 2, c-d 3, d-Hiddenname 4, b-d 5');
const runOnSecret = (name = 'mst') => run(algorithmNamed(name), secret);

type Request = [op: 'read' | 'write', extents: Extent[]];

function traceOf(requests: Request[], blocks = 100): Trace {
  const recorder = new Recorder();
  for (const array of [0, 1]) recorder.allocate(array, blocks, 64);
  for (const request of requests) recorder.access(...request);
  return recorder.finish();
}

/** Each access as all that the server knows of it. */
const spelledOut = (requests: Request[]) =>
  requests.flatMap(([op, extents]) =>
    extents.flatMap(({ array, start, count }, i) =>
      Array.from({ length: count }, (_, k) =>
        [op, array, start + k, k > 0 ? 'within' : i > 0 ? 'new run' : 'new request'].join(),
      ),
    ),
  );

describe('the trace', () => {
  it('is what the store received', async () => {
    const received: Request[] = [];
    class Spy extends MemoryStore {
      override read = (extents: Extent[]) => (received.push(['read', extents]), super.read(extents));
      override write = (extents: Extent[], data: Uint8Array[]) => (
        received.push(['write', extents]),
        super.write(extents, data)
      );
    }
    const { trace } = await run(algorithmNamed('mst'), secret, {}, { store: new Spy() });
    const timeline = new Timeline(trace);
    const shown = Array.from({ length: timeline.length }, (_, time) => timeline.accessAt(time));
    assert.deepEqual(
      shown.map((access) => [access?.op, access?.array, access?.block].join()),
      spelledOut(received).map((access) => access.replace(/,[a-z ]+$/, '')),
    );
    assert.equal(trace.totals.roundTrips, received.length);
  });

  it('has every access in a round, and a sentence for every round', async () => {
    for (const algorithm of CATALOG) {
      const { rounds, totals } = (await run(algorithm, grownFromEars(12, 5, 1), { trim: 'always' })).trace;
      const outermost = rounds.filter(({ parent }) => parent < 0);
      assert.equal(
        outermost.reduce((sum, { bytes }) => sum + bytes, 0),
        totals.bytes,
        algorithm.name,
      );
      for (const { name } of rounds) assert.notEqual(explain(name), '', name);
    }
  });

  it('never lays two live arrays over each other', async () => {
    const { placements } = new Timeline((await runOnSecret()).trace);
    for (const [i, a] of placements.entries()) {
      for (const b of placements.slice(0, i)) {
        assert.ok(b.end <= a.start || a.base >= b.base + b.blocks || b.base >= a.base + a.blocks);
      }
    }
  });
});

describe('comparing traces', () => {
  const extent = fc.record({ array: fc.nat(1), start: fc.nat(2), count: fc.integer({ min: 1, max: 3 }) });
  const requests = fc.array(
    fc.tuple(fc.constantFrom('read', 'write'), fc.array(extent, { minLength: 1, maxLength: 2 })),
    { maxLength: 6 },
  );

  it('finds exactly the accesses that differ', () =>
    check(
      500,
      fc.asyncProperty(requests, requests, requests, async (shared, ...tails) => {
        const sides = tails.map((tail) => [...shared, ...tail] as Request[]);
        const [left, right] = sides.map(spelledOut);
        const [a, b] = sides.map((side) => traceOf(side));
        const diff = new TraceDiff(a, b);
        const differs = Array.from({ length: diff.length }, (_, time) => Number(left[time] !== right[time]));
        assert.deepEqual([...diff.coverage([0, diff.length], diff.length)], differs);
        assert.equal(diff.first ?? -1, differs.indexOf(1));
        assert.equal(diff.identical, a.digest === b.digest);
      }),
    ));

  it('notices a difference in allocation alone', () => {
    const requests: Request[] = [['read', [{ array: 0, start: 0, count: 3 }]]];
    assert.equal(new TraceDiff(traceOf(requests, 100), traceOf(requests, 101)).first, 0);
  });

  it('steps through the differences, and wraps round', () => {
    const [a, b] = [
      [0, 0, 0, 0, 0],
      [0, 1, 0, 1, 1],
    ].map((starts) => traceOf(starts.map((start) => ['read', [{ array: 0, start, count: 1 }]])));
    const diff = new TraceDiff(a, b);
    const steps = [
      diff.neighbour(-1, 1),
      diff.neighbour(1, 1),
      diff.neighbour(3, 1),
      diff.neighbour(3, -1),
      diff.neighbour(1, -1),
    ];
    assert.deepEqual(
      steps.map((step) => step?.time.join()),
      ['1,2', '3,5', '1,2', '1,2', '3,5'],
    );
  });
});

describe('a plot', () => {
  it('marks a pixel for every access and none far from one, at any level of detail', () => {
    // Enough runs for both levels of summaries. Each op climbs through its own array, and now and then strays.
    const random = new Random(5);
    const start = (i: number) => (random.below(20_000) ? (i >> 3) + random.below(30) : random.below(2990));
    const requests = Array.from({ length: 21_000 }, (_, i): Request => [
      i % 3 ? 'read' : 'write',
      Array.from({ length: 100 }, () => ({ array: i % 3 ? 0 : 1, start: start(i), count: 1 + random.below(3) })),
    ]);
    const timeline = new Timeline(traceOf(requests, 3000));
    const plotter = new Plotter(outlineOf(timeline), new Chunker().finish(timeline.trace.events));
    const [width, height] = [40, 60];
    const windows: [Interval, Interval?][] = [
      [[0, timeline.length]],
      [
        [0, timeline.length],
        [1000, 1090],
      ],
      [[200_000.5, 230_000]],
      [
        [200_000.5, 230_000],
        [150, 210],
      ],
      [[200_000, 203_000]],
    ];
    for (const [time, addresses = plotter.touched(time)] of windows) {
      const { pixels: packed = new Uint8Array() } = plotter.plot({ time, addresses, width, height });
      const exact = new Uint8Array(width * height);
      const pixels = exact.map((_, at) => opsAt(packed, at));
      const scaled = (value: number, [from, to]: Interval, size: number) => ((value - from) * size) / (to - from);
      let now = 0;
      for (const [op, extents] of requests)
        for (const { array, start, count } of extents)
          for (let address = 3000 * array + start; address < 3000 * array + start + count; address++) {
            const [x, y] = [scaled(now++, time, width), scaled(address + 0.5, addresses, height)];
            if (x >= 0 && x < width && y >= 0 && y < height)
              exact[(height - 1 - Math.floor(y)) * width + Math.floor(x)] |= op === 'read' ? 1 : 2;
          }
      assert.ok(exact.includes(0) && exact.some((bits) => bits > 0));
      const near = (image: ArrayLike<number>, at: number) =>
        [-width, 0, width].flatMap((dy) => [-1, 0, 1].map((dx) => image[at + dy + dx])).reduce((a, b) => a | b);
      exact.forEach((bits, at) =>
        assert.ok((bits & ~near(pixels, at)) === 0 && (pixels[at] & ~near(exact, at)) === 0, `pixel ${at} of ${time}`),
      );
    }
    const { runs } = plotter.plot({ time: [0, 1], addresses: [0, 1], width: 9, height: 9 });
    assert.deepEqual([...(runs ?? [])], [0, 3000 + requests[0][1][0].start, 1, 1]);
  });

  it('puts each access where the timeline has it, in chunks that were cut while it was recorded', () => {
    // Arrays come and go, and grow past what one and two bytes can address.
    const [recorder, chunker, random] = [new Recorder(), new Chunker(), new Random(6)];
    [100, 9000, 50, 70_000, 300].forEach((blocks, array) => {
      recorder.allocate(array, blocks, 64);
      if (array > 1) recorder.free(array - 2);
      for (let i = 0; i < 0.7 * CHUNK_RUNS; i++) {
        const count = i % 5000 ? 1 + random.below(2) : blocks;
        recorder.access(i % 3 ? 'read' : 'write', [{ array, start: random.below(blocks - count + 1), count }]);
        chunker.follow(recorder);
      }
    });
    assert.equal(chunker.chunks.length, 3);
    const timeline = new Timeline(recorder.finish());
    const plotter = new Plotter(outlineOf(timeline), chunker.finish(timeline.trace.events));
    const edges = chunker.chunks.flatMap(({ end }) => [end - 1, end % timeline.length]);
    for (const time of [...edges, ...Array.from({ length: 500 }, () => random.below(timeline.length))]) {
      const { array, block, op } = timeline.accessAt(time) ?? assert.fail();
      const { runs = [] } = plotter.plot({ time: [time, time + 1], addresses: [0, 1], width: 9, height: 9 });
      assert.deepEqual([...runs], [time, timeline.placements[array].base + block, 1, Op[op]]);
    }
  });
});

describe('an outline', () => {
  it('names the arrays that fill enough of a window, the largest first, however late they stand', () => {
    const late = 2 ** 33;
    const placements = [
      { name: 'over', base: 0, blocks: 90, start: 0, end: late },
      { name: 'small', base: 0, blocks: 2, start: late, end: late + 4 },
      { name: 'just enough', base: 2, blocks: 2, start: late + 5, end: late + 90 },
      { name: 'largest', base: 4, blocks: 6, start: 0, end: late + 90 },
      { name: 'mostly above', base: 9, blocks: 90, start: late + 1, end: late + 90 },
    ].map((placement, array) => ({ array, ...placement }));
    const outline = outlineOf({ length: late + 90, height: 99, placements });
    assert.deepEqual(arraysIn(outline, [late, late + 10], [0, 10], 10), [placements[3], placements[2]]);
  });
});

describe('a saved trace', () => {
  it('reads back whole, and holds no name or weight', async () => {
    const saved = savedTraceOf(await runOnSecret());
    const bytes = encodeTrace(saved);
    assert.deepEqual(decodeTrace(bytes), saved);
    assert.doesNotMatch(gunzipSync(bytes.subarray(8)).toString('latin1'), /Hiddenname|31337/);
  });

  it('of format version 1 still opens', () => {
    const { algorithm, parameters, trace } = decodeTrace(
      readFileSync(join(__dirname, '../../fixtures/version-1.otrace')),
    );
    assert.deepEqual(
      [algorithm, parameters.vertices, parameters.edges, trace.rounds[0].name],
      ['mst', 12, 21, 'upload'],
    );
    assert.deepEqual(trace.totals, { reads: 212, writes: 183, bytes: 66876, roundTrips: 347 });
    assert.equal(trace.digest, 'c4821422cf4f3936cd1159372f6dcd6149867d40fc51c3e6239e1b9151038ea6');
  });

  it('that is damaged, newer or something else gets a clear message', async () => {
    const bytes = Buffer.from(encodeTrace(savedTraceOf(await runOnSecret())));
    const edited = (from: string | RegExp, to: string) =>
      Buffer.concat([
        bytes.subarray(0, 8),
        gzipSync(Buffer.from(gunzipSync(bytes.subarray(8)).toString('latin1').replace(from, to), 'latin1')),
      ]);
    const cases: [Uint8Array, RegExp][] = [
      [Buffer.from('a b 1\n'), /not a saved trace/],
      [Buffer.concat([Buffer.from('OTRACE\x03\0'), bytes.subarray(8)]), /format version 3.*Update/],
      [bytes.subarray(0, -9), /damaged: it is cut short/],
      [bytes.map((byte, i) => (i === 200 ? byte ^ 1 : byte)), /damaged/],
      [edited(/"digest":"./, '"digest":"x'), /do not match its digest/],
      [edited('"events":', '"events":9'), /more or fewer events/],
      [edited('"parent":-1', '"parent":0'), /a round lies outside/],
      [edited('"rounds"', '"other"'), /lacks a field/],
    ];
    for (const [damaged, message] of cases) assert.throws(() => decodeTrace(damaged), message);
  });

  it('exports a CSV row per access, and a Chrome slice per round', async () => {
    const saved = savedTraceOf(await runOnSecret());
    const text = (format: 'csv' | 'json') => Buffer.concat([...exportTrace(format, saved)]).toString();
    const [header, ...rows] = text('csv').trimEnd().split('\n');
    assert.equal(header, 'time,request,operation,array,block,bytes,round');
    assert.equal(rows.length, saved.trace.totals.reads + saved.trace.totals.writes);
    assert.match(rows[0], /^0,0,write,0,0,\d+,upload › scan$/);
    rows.forEach((row, time) => assert.equal(parseInt(row), time));
    const events: { ph: string; tid: number; name: string; ts: number; dur: number }[] = JSON.parse(
      text('json'),
    ).traceEvents;
    const [rounds, runs] = [1, 2].map((track) => events.filter(({ ph, tid }) => ph === 'X' && tid === track));
    assert.deepEqual(
      rounds.map(({ name }) => name),
      saved.trace.rounds.map(({ name }) => name),
    );
    assert.deepEqual([...runs.map(({ ts }) => ts), rows.length], [0, ...runs.map(({ ts, dur }) => ts + dur)]);
  });
});
