import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Retries } from '../../../src/engine/storage/s3-retries';

const reply = (httpStatusCode: number, headers = {}) =>
  Object.assign(new Error(), { $metadata: { httpStatusCode }, $response: { headers } });
const REFUSED = Object.assign(new Error(), { code: 'ECONNREFUSED' });

describe('retrying a request to S3, by a clock of the test’s own', () => {
  const turn = setImmediate;
  let now: number;
  let said: [number, string][];
  let retries: Retries;
  beforeEach(() => {
    [now, said] = [0, []];
    mock.timers.enable({ apis: ['setTimeout'] });
    mock.method(performance, 'now', () => now);
    retries = new Retries('s3://bucket/', 10_000, { retryFor: 90_000, onWait: (text) => said.push([now, text]) });
  });
  afterEach(() => (mock.timers.reset(), mock.restoreAll()));

  /** Sends a request that fails so, or is never answered, for so many seconds. */
  async function outage(seconds: number, error?: Error) {
    const [began, attempts] = [now, [] as number[]];
    let outcome: string | undefined;
    const request = async () => {
      attempts.push((now - began) / 1000);
      if (now - began < 1000 * seconds) await new Promise((_, reject) => error && reject(error));
    };
    retries.send(request).then(
      () => (outcome = 'done'),
      () => (outcome = 'failed'),
    );
    for (await new Promise(turn); !outcome; await new Promise(turn)) {
      now += 50;
      mock.timers.tick(50);
    }
    return { outcome, attempts, took: (now - began) / 1000 };
  }

  it('rides out 89 seconds, resumes within four, and says so four times a minute at most', async () => {
    const { outcome, attempts } = await outage(89, reply(503));
    assert.equal(outcome, 'done');
    assert.ok(attempts.length < 60 && attempts.slice(1).every((at, i) => at - attempts[i] <= 4.05), String(attempts));
    assert.equal(said.pop()?.[1], 'S3 answers again.');
    assert.ok(said.length >= 5 && said[0][0] <= 1000 && said.slice(1).every(([at], i) => at - said[i][0] >= 15_000));
  });

  it('says nothing of a hitch', async () => {
    assert.deepEqual([(await outage(0.2, reply(500))).outcome, said], ['done', []]);
  });

  it('gives up in the end, and then gives the clean-up ten seconds', async () => {
    for (const seconds of [90, 10]) {
      const { outcome, took } = await outage(Infinity, reply(503));
      assert.deepEqual([outcome, Math.round(took)], ['failed', seconds]);
    }
  });

  it('tries again after an attempt that never ends', async () => {
    const { outcome, attempts } = await outage(70);
    assert.deepEqual([outcome, attempts.length], ['done', 4]);
  });

  it('waits for a server that has gone away, and not for one that was never there', async () => {
    assert.ok((await outage(Infinity, REFUSED)).took < 2);
    retries = new Retries('s3://bucket/', 10_000, { retryFor: 90_000 });
    await outage(0);
    assert.equal((await outage(60, REFUSED)).outcome, 'done');
  });

  it('pauses for as long as Retry-After asks, within its time', async () => {
    assert.deepEqual((await outage(1, reply(429, { 'retry-after': '20' }))).attempts, [0, 20]);
    assert.deepEqual((await outage(1, reply(503, { 'retry-after': '9999' }))).attempts, [0, 90]);
  });

  it('does not repeat what was refused', async () => {
    for (const status of [400, 403, 404, 501, 507]) assert.deepEqual((await outage(1, reply(status))).attempts, [0]);
  });
});
