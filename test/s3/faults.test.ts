import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { openStore, removeRun } from '../../src/engine/storage/open-store';
import { CONCURRENCY, DELETE_BATCH } from '../../src/engine/storage/s3-requests';
import { useFolder } from '../engine/storage/places';
import { ALL, refused, runOn, singleBlocks, withData } from '../engine/storage/runs';
import { oblivious } from '../support/cli';
import { BUCKET, describeWithGateway, GATEWAY, usePrefix } from './gateway';
import { emptyBucket, errorReply, useProxy, type Conduct, type Reply } from './proxy';

const altering =
  (change: (body: Buffer) => Buffer): Conduct =>
  async (_, forward) => {
    const reply = await forward();
    return { ...reply, body: change(Buffer.from(reply.body)) };
  };

/** Promises 32 bytes and sends one. */
const stallInBody: Conduct = (_, __, response) => void response.writeHead(206, { 'content-length': 32 }).write('x');
const stall: Conduct = () => undefined;
const deleteFailure = (code: string): Reply => ({
  status: 200,
  body: `<DeleteResult><Error><Key>k</Key><Code>${code}</Code></Error></DeleteResult>`,
});

describeWithGateway('an S3 server that misbehaves', () => {
  const place = usePrefix();
  const proxy = useProxy();
  const open = (signal?: AbortSignal) => openStore(place.spec, { runId: 'a', signal });
  const keptNothing = async () => assert.deepEqual(await place.names(), []);

  describe('ends the run in an error, and keeps nothing, on', () => {
    afterEach(keptNothing);

    for (const [fault, change, message] of [
      ['a flipped bit', (body: Buffer) => body.fill(body[0] ^ 1, 0, 1), /block 0 of "edges" was altered/],
      ['a short read', (body: Buffer) => body.subarray(1), /could not read: the server sent \d+ bytes of \d+/],
      ['a long read', (body: Buffer) => Buffer.concat([body, body]), /could not read: the server sent more than/],
    ] as const) {
      it(fault, async () => {
        proxy().on('GET', altering(change));
        await refused(runOn(await open(), 'sort'), message);
      });
    }

    it('two swapped blocks', async () => {
      proxy().on('GET', ({ name }) => {
        const [first, second] = proxy().sent('PUT');
        return { status: 206, body: (name === first.name ? second : first).body };
      });
      await refused(runOn(await open(), 'sort'), /block 0 of "edges" was altered or moved/);
    });

    it('an older version of a block', async () => {
      proxy().on('GET', ({ name }, forward) => {
        const sameBlocks = name.replace(/\d+$/, '');
        const oldest = proxy()
          .sent('PUT')
          .find((put) => put.name.startsWith(sameBlocks));
        return oldest && oldest.name !== name ? { status: 206, body: oldest.body } : forward();
      });
      await refused(runOn(await open(), 'kruskal'), /of "union-find" is an older version/);
    });

    it('a missing object', async () => {
      proxy().on('GET', async ({ name }, forward) => {
        await place.client.send(new DeleteObjectCommand({ Bucket: BUCKET, Key: `${place.prefix}oblivious-a/${name}` }));
        return forward();
      });
      await refused(runOn(await open(), 'sort'), /could not read: the server has lost an object \(NoSuchKey/);
    });

    it('errors that do not pass in the time allowed', async () => {
      process.env.OBLIVIOUS_S3_RETRY = '0.2';
      proxy().on('PUT', () => errorReply(500, 'InternalError'));
      await refused(runOn(await open(), 'sort'), /could not write: .*InternalError, HTTP 500/);
      assert.ok(proxy().sent('PUT').length > 1);
    });

    it('a missing bucket', () => refused(openStore('s3://no-such-bucket/runs'), /the bucket does not exist/));

    it('a redirect that leads nowhere', async () => {
      proxy().conduct = () => ({
        ...errorReply(301, 'PermanentRedirect'),
        headers: { 'x-amz-bucket-region': 'eu-west-2' },
      });
      await refused(open(), /set AWS_REGION.*region eu-west-2/);
    });
  });

  describe('is retried after', () => {
    const breakInBody: Conduct = (_, __, response) =>
      void response.writeHead(206, { 'content-length': 32 }).write('x', () => response.destroy());
    const loseReply: Conduct = (_, forward, response) => forward().then(() => void response.destroy());

    for (const [fault, method, conduct] of [
      ['a request to slow down', 'PUT', () => errorReply(503, 'SlowDown')],
      ['a lost reply to a write', 'PUT', loseReply],
      ['an internal error', 'GET', () => errorReply(500, 'InternalError')],
      ['a connection that breaks in the body', 'GET', breakInBody],
      ['a key that fails within a delete', 'POST', () => deleteFailure('InternalError')],
    ] as const) {
      it(fault, async () => {
        proxy().on(method, conduct, 1);
        const store = await withData(open(), 9);
        assert.deepEqual(await store.read([ALL]), [new Uint8Array(32).fill(9)]);
        await store.close();
        assert.equal(proxy().sent(method).length, 2);
        await keptNothing();
      });
    }
  });

  describe('is waited for', () => {
    afterEach(() => mock.restoreAll());

    for (const [fault, conduct, cause] of [
      ['503s', () => errorReply(503, 'SlowDown'), 'is overloaded'],
      ['resets', (_, __, response) => void response.destroy(), 'broke the connection'],
    ] as [string, Conduct, string][]) {
      it(`through a minute of ${fault}, in a run and again in its clean-up`, async () => {
        delete process.env.OBLIVIOUS_S3_TIMEOUT;
        // Each failure takes 20 seconds by the clock, so the first and the fourth are a minute apart.
        const [now, left] = [performance.now.bind(performance), { PUT: 4, POST: 4 } as Record<string, number>];
        let skipped = 0;
        mock.method(performance, 'now', () => now() + skipped);
        proxy().conduct = (received, forward, response) => {
          if (!(left[received.method]-- > 0)) return forward();
          skipped += 20_000;
          return conduct(received, forward, response);
        };
        const said: string[] = [];
        const store = await withData(openStore(place.spec, { onWait: (message) => said.push(message) }), 9);
        assert.deepEqual(await store.read([ALL]), [new Uint8Array(32).fill(9)]);
        await store.close();
        await keptNothing();
        const outage = `(Waiting up to \\d+ s more for S3: the server ${cause} .* is s3://.*\n){4}S3 answers again.\n`;
        assert.match(`${said.join('\n')}\n`, new RegExp(`^(${outage}){2}$`));
      });
    }
  });

  describe('that refuses DeleteObjects gets single deletes, and is not asked again:', () => {
    for (const [status, code] of [
      [501, 'NotImplemented'],
      [400, 'InvalidArgument'],
      [405, ''],
    ] as const) {
      it(`${status} ${code}`, async () => {
        proxy().on('POST', () => (code ? errorReply(status, code) : { status, body: '' }));
        const blocks = status === 501 ? DELETE_BATCH + 1 : 3;
        const store = await open();
        await store.allocate(0, blocks, 1);
        await store.write(...singleBlocks(blocks));
        await store.close();
        assert.deepEqual([proxy().sent('POST').length, proxy().sent('DELETE').length], [1, blocks]);
        await keptNothing();
      });
    }

    it('where a missing object is no failure, and a refusal is', async () => {
      const stores = [await withData(open()), await withData(openStore(place.spec))];
      proxy().conduct = ({ method }) =>
        errorReply(...(method === 'POST' ? [501, 'NotImplemented'] : [404, 'NoSuchKey']));
      await stores[0].close();
      proxy().conduct = () => errorReply(403, 'AccessDenied');
      await refused(stores[1].close(), /may be left under .*the credentials do not permit it/);
    });
  });

  describe('cannot make us wait for ever', () => {
    /** The proxy answers for the gateway, whose speed then does not matter under so short a limit. */
    async function impatient(conduct: Conduct) {
      Object.assign(process.env, { OBLIVIOUS_S3_TIMEOUT: '0.3', OBLIVIOUS_S3_RETRY: '0.1' });
      proxy().conduct = emptyBucket;
      // A busy machine can miss the limit even so, which is not what is being tested.
      for (let tries = 1; ; tries++) {
        try {
          const store = await withData(open());
          proxy().conduct = conduct;
          return store;
        } catch (error) {
          if (tries === 10) throw error;
        }
      }
    }
    const trickle: Conduct = (_, __, response) => {
      const drip = setInterval(() => response.write(' '), 100);
      response.writeHead(200).on('close', () => clearInterval(drip));
      return undefined;
    };

    for (const [fault, conduct] of [
      ['before the headers', stall],
      ['in the body', stallInBody],
      ['to a trickle', trickle],
    ] as const) {
      it(`by stalling ${fault}`, async () => {
        const store = await impatient(conduct);
        await refused(store.read([ALL]), /could not read: the server did not answer in time/);
        await refused(store.close(), /may be left under s3:\/\/.*\/oblivious-a\/: the server did not answer in time/);
      });
    }

    it('by going away, and we say where the data is', async () => {
      // The clean-up is then cut short too, to the time limit.
      const store = await impatient(emptyBucket);
      proxy().stop();
      await Promise.all([
        refused(open(), /could not be opened: the server cannot be reached \(ECONNREFUSED/),
        refused(store.read([ALL]), /could not read: the server cannot be reached/),
      ]);
      await refused(store.close(), /may be left under s3:\/\/.*\/oblivious-a\/: the server cannot be reached/);
    });

    it('by a listing that never ends', async () => {
      const more = '<IsTruncated>true</IsTruncated><NextContinuationToken>1</NextContinuationToken>';
      proxy().conduct = () => ({ status: 200, body: `<ListBucketResult>${more}</ListBucketResult>` });
      await refused(removeRun(place.spec, 'a'), /listing does not advance/);
    });

    it('once the run is cancelled, and uploads that land afterwards are still removed', async () => {
      const cancel = new AbortController();
      const store = await open(cancel.signal);
      let [held, stored] = [true, 0];
      proxy().on('PUT', async (_, forward) => {
        if (proxy().sent('PUT').length === CONCURRENCY) cancel.abort(new Error('Cancelled.'));
        while (held) await sleep(5);
        return forward().finally(() => stored++);
      });
      await store.allocate(0, 100, 1);
      await assert.rejects(store.write(...singleBlocks(100)), (error) => error === cancel.signal.reason);
      const closing = store.close();
      // Time for a hasty close to delete too early.
      await sleep(100);
      held = false;
      await closing;
      assert.equal(stored, CONCURRENCY);
      await keptNothing();
    });
  });

  it('is found out when it answers a delete with 200 OK and keeps the object', async () => {
    proxy().on('POST', () => deleteFailure('AccessDenied'));
    await refused((await withData(open())).close(), /may be left under .*the credentials do not permit it/);
  });

  it("cannot have us delete others' objects by listing them", async () => {
    proxy().conduct = () => ({
      status: 200,
      body: '<ListBucketResult><Contents><Key>theirs</Key></Contents></ListBucketResult>',
    });
    await removeRun(place.spec, 'a');
    assert.deepEqual(proxy().sent('POST'), []);
  });

  describe('gets no secret into a message', () => {
    const folder = useFolder();
    const SECRET = 'hunter2hunter2';
    const withoutSecret = async (work: Promise<unknown>, message: RegExp) => {
      await refused(work, message);
      assert.doesNotMatch(inspect(await work.catch((error) => error), { depth: null, showHidden: true }), /hunter2/);
    };

    it('when the secret is wrong', () => {
      process.env.AWS_SECRET_ACCESS_KEY = SECRET;
      return withoutSecret(open(), /could not be opened: the secret access key is wrong/);
    });

    it('when the access key is wrong', () => {
      process.env.AWS_ACCESS_KEY_ID = SECRET;
      return withoutSecret(open(), /does not know the access key/);
    });

    it('when it repeats the session token', () => {
      process.env.AWS_SESSION_TOKEN = SECRET;
      proxy().conduct = ({ headers }) =>
        errorReply(400, `Bad ${headers['x-amz-security-token']}`, JSON.stringify(headers));
      return withoutSecret(open(), /the request failed \(HTTP 400\)/);
    });

    it('when the endpoint holds one and is no URL', () => {
      process.env.AWS_ENDPOINT_URL = GATEWAY.replace('http://', `key:${SECRET}@`);
      return withoutSecret(open(), /must be a URL that begins with http/);
    });

    it('when a credential helper prints one and fails', () => {
      const config = join(folder.path, 'config');
      writeFileSync(config, `[profile bob]\ncredential_process=echo ${SECRET} >&2 && false\n`);
      Object.assign(process.env, { AWS_CONFIG_FILE: config, AWS_PROFILE: 'bob' });
      return withoutSecret(open(), /no credentials could be loaded/);
    });
  });
});

describeWithGateway('an S3 server that refuses', () => {
  it('ends the built command in one line, when the secret is wrong', () => {
    process.env.AWS_SECRET_ACCESS_KEY = 'hunter2';
    const { status, stdout, stderr } = oblivious(['run', 'mst', '-', '--store', `s3://${BUCKET}`], {
      input: 'a b 1\n',
    });
    assert.match(
      stderr,
      /^This run will make [^\n]*\n[^\n]*the secret access key is wrong \(SignatureDoesNotMatch, HTTP 403\)\.\n$/,
    );
    assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
  });

  // Only Ceph is set up with a quota.
  (process.env.OBLIVIOUS_TEST_S3_SERVER === 'seaweedfs' ? describe.skip : describe)('more data', () => {
    beforeEach(() =>
      Object.assign(process.env, { AWS_ACCESS_KEY_ID: 'cramped', AWS_SECRET_ACCESS_KEY: 'crampedsecret' }),
    );
    const place = usePrefix('cramped');

    it('ends the run in an error, and keeps nothing', async () => {
      await refused(runOn(await openStore(place.spec)), /could not write: the server is full/);
      assert.deepEqual(await place.names(), []);
    });
  });
});
