// How requests find their bucket. A server of the test's own answers them, so these need no gateway.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import dns from 'node:dns';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import tls from 'node:tls';
import { openStore } from '../../src/engine/storage/open-store';
import { useFolder } from '../engine/storage/places';
import { refused, withData } from '../engine/storage/runs';
import { useAwsVariables } from './gateway';
import { emptyBucket, errorReply, useProxy, type Received, type Reply } from './proxy';

describe('reaching S3', () => {
  useAwsVariables();
  const server = useProxy();
  const folder = useFolder();
  const set = (variables: NodeJS.ProcessEnv) => Object.assign(process.env, variables);

  beforeEach(() => {
    server().conduct = emptyBucket;
    // Every name leads to loopback, and no resolver is asked.
    const { lookup } = dns;
    mock.method(dns, 'lookup', (_: string, ...rest: [never]) => lookup('127.0.0.1', ...rest));
  });
  afterEach(() => mock.restoreAll());

  /** Makes a listing, a write and a delete, and returns something of each request that the server got. */
  async function visit<T>(pick: (received: Received) => T) {
    await (await withData(openStore('s3://bucket/runs'))).close();
    return server().received.splice(0).map(pick);
  }
  const thrice = <T>(value: T) => [value, value, value];

  function profile(text: string) {
    // The SDK reads each path only once.
    const path = join(folder.path, `config-${text.length}`);
    writeFileSync(path, `[default]\n${text}\n`);
    set({ AWS_CONFIG_FILE: path });
  }

  function refuseUnless(isRight: (received: Received) => boolean, refusal: Reply) {
    server().conduct = (received, ...rest) => (isRight(received) ? emptyBucket(received, ...rest) : refusal);
  }

  describe('the region', () => {
    const region = ({ headers }: Received) => headers.authorization?.split('/')[2];

    it('is AWS_REGION, or AWS_DEFAULT_REGION, or the profile’s, or us-east-1', async () => {
      profile('region=from-profile');
      set({ AWS_REGION: 'first', AWS_DEFAULT_REGION: 'second' });
      assert.deepEqual(await visit(region), thrice('first'));
      delete process.env.AWS_REGION;
      assert.deepEqual(await visit(region), thrice('second'));
      delete process.env.AWS_DEFAULT_REGION;
      assert.deepEqual(await visit(region), thrice('from-profile'));
      profile('');
      assert.deepEqual(await visit(region), thrice('us-east-1'));
    });

    it('is refused if it could not be part of a host name', async () => {
      set({ AWS_REGION: '', AWS_DEFAULT_REGION: 'US East' });
      await refused(visit(region), /AWS_DEFAULT_REGION must be the name of a region/);
    });

    const headers = { 'x-amz-bucket-region': 'eu-west-2', location: 'http://127.0.0.1:1/' };
    const inBody = '<Error><Code>AuthorizationHeaderMalformed</Code><Region>eu-west-2</Region></Error>';
    for (const [how, refusal] of [
      ['a permanent redirect', { ...errorReply(301, 'PermanentRedirect'), headers }],
      ['a temporary redirect', { ...errorReply(307, 'TemporaryRedirect'), headers }],
      ['a redirect with no body', { status: 301, body: '', headers }],
      ['a refusal of the signature', { status: 400, body: inBody }],
    ] as const) {
      it(`is corrected once for the whole run by ${how}`, async () => {
        refuseUnless((received) => region(received) === 'eu-west-2', refusal);
        assert.deepEqual(await visit(region), ['us-east-1', ...thrice('eu-west-2')]);
      });
    }

    it('is not taken from a server that names a host, or a new one each time', async () => {
      for (const [name, requests] of [
        [() => 'a.example/', 1],
        [() => `r${server().received.length}`, 3],
      ] as const) {
        server().conduct = () => ({
          ...errorReply(301, 'PermanentRedirect'),
          headers: { 'x-amz-bucket-region': name() },
        });
        await refused(visit(region), /the bucket is in another region/);
        assert.equal(server().received.splice(0).length, requests);
      }
    });
  });

  describe('the bucket', () => {
    const style = ({ url, headers }: Received) =>
      [/^\/bucket\//.test(url) && 'path', /^bucket\.localhost:/.test(String(headers.host)) && 'host']
        .filter(Boolean)
        .join();
    beforeEach(() => set({ AWS_ENDPOINT_URL: server().url.replace('127.0.0.1', 'localhost') }));

    it('goes in the path, unless the profile or the variable says otherwise', async () => {
      assert.deepEqual(await visit(style), thrice('path'));
      profile('s3 =\n  addressing_style = virtual');
      assert.deepEqual(await visit(style), thrice('host'));
      set({ OBLIVIOUS_S3_ADDRESSING: 'path' });
      assert.deepEqual(await visit(style), thrice('path'));
      set({ OBLIVIOUS_S3_ADDRESSING: 'dns' });
      await refused(visit(style), /OBLIVIOUS_S3_ADDRESSING.* must be auto, path or virtual/);
    });

    for (const code of ['SecondLevelDomainForbidden', 'PathStyleDomainForbidden']) {
      it(`moves to the host name after ${code}, unless the path was chosen`, async () => {
        refuseUnless((received) => style(received) === 'host', errorReply(403, code));
        assert.deepEqual(await visit(style), ['path', ...thrice('host')]);
        set({ OBLIVIOUS_S3_ADDRESSING: 'path' });
        await refused(visit(style), /set OBLIVIOUS_S3_ADDRESSING=virtual/);
      });
    }
  });

  describe('a proxy', () => {
    const BASIC = `Basic ${btoa('alice:hunter2@')}`;
    const withPassword = () => server().url.replace('//', '//alice:hunter2%40@');
    const route = ({ url, headers }: Received) => [/^http:\/\/[^/]+/.exec(url)?.[0], headers['proxy-authorization']];

    it('gets every request, with its password, unless NO_PROXY names the server', async () => {
      set({ HTTP_PROXY: withPassword(), AWS_ENDPOINT_URL: 'http://127.0.0.1:1' });
      assert.deepEqual(await visit(route), thrice(['http://127.0.0.1:1', BASIC]));
      set({ NO_PROXY: '127.0.0.0/8', AWS_ENDPOINT_URL: server().url });
      assert.deepEqual(await visit(route), thrice([undefined, undefined]));
    });

    it('is asked for a tunnel to an https:// endpoint, and sees only TLS in it', async () => {
      set({ https_proxy: withPassword(), AWS_ENDPOINT_URL: 'https://127.0.0.1:1', OBLIVIOUS_S3_RETRY: '0' });
      const failing = refused(visit(route), /through the proxy in https_proxy/);
      const [{ url, headers }, socket] = await once(server().server, 'connect');
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      const [hello] = await once(socket, 'data');
      socket.destroy();
      const TLS_HANDSHAKE = 22;
      assert.deepEqual([url, headers['proxy-authorization'], hello[0]], ['127.0.0.1:1', BASIC, TLS_HANDSHAKE]);
      await failing;
    });

    it('keeps one tunnel for one request after another', async () => {
      // A shared key stands in for a certificate.
      const psk = { ciphers: 'PSK', maxVersion: 'TLSv1.2', checkServerIdentity: () => undefined } as const;
      const secure = tls.createServer({ ...psk, pskCallback: () => Buffer.alloc(16, 1) });
      const { connect } = tls;
      const pskCallback = () => ({ psk: Buffer.alloc(16, 1), identity: 'alice' });
      mock.method(tls, 'connect', (options: object) => connect({ ...options, ...psk, pskCallback }));
      let tunnels = 0;
      secure.on('secureConnection', (socket) => server().server.emit('connection', socket));
      server().server.on('connect', (_, socket) => {
        tunnels++;
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        secure.emit('connection', socket);
      });
      set({ HTTPS_PROXY: server().url, AWS_ENDPOINT_URL: 'https://127.0.0.1:1' });
      assert.deepEqual([await visit(({ method }) => method), tunnels], [['GET', 'PUT', 'POST'], 1]);
    });

    it('that never opens the tunnel is hung up on', async () => {
      set({ HTTPS_PROXY: server().url, AWS_ENDPOINT_URL: 'https://127.0.0.1:1' });
      const cancel = new AbortController();
      const opening = openStore('s3://bucket', { signal: cancel.signal });
      const [, socket] = await once(server().server, 'connect');
      cancel.abort(new Error('Cancelled.'));
      await Promise.all([assert.rejects(opening, /Cancelled/), once(socket.resume(), 'end')]);
      socket.destroy();
    });

    it('is named when it refuses or is away, and its password is not', async () => {
      set({ HTTP_PROXY: withPassword(), OBLIVIOUS_S3_RETRY: '0' });
      server().conduct = () => ({ status: 407, body: '<html>Who are you?' });
      await refused(visit(route), /^(?!.*hunter2).*the proxy wants a user name.*through the proxy in HTTP_PROXY/);
      server().stop();
      await refused(visit(route), /^(?!.*hunter2).*cannot be reached \(ECONNREFUSED, through the proxy in HTTP_PROXY/);
    });

    it('also carries the request for credentials of a single sign-on', async () => {
      const start = 'http://127.0.0.1:1/start';
      const cache = join(folder.path, '.aws/sso/cache');
      mkdirSync(cache, { recursive: true });
      const token = { accessToken: 'token', expiresAt: new Date(Date.now() + 3_600_000) };
      writeFileSync(join(cache, `${createHash('sha1').update(start).digest('hex')}.json`), JSON.stringify(token));
      profile(`sso_start_url=${start}\nsso_region=us-east-1\nsso_account_id=1\nsso_role_name=alice`);
      const roleCredentials = { accessKeyId: 'sso', secretAccessKey: 's', sessionToken: 't', expiration: 2 ** 42 };
      refuseUnless(({ url }) => url.includes('/bucket'), { status: 200, body: JSON.stringify({ roleCredentials }) });
      const { HOME } = process.env;
      set({
        HOME: folder.path,
        HTTP_PROXY: server().url,
        AWS_ENDPOINT_URL: 'http://127.0.0.1:1',
        AWS_ACCESS_KEY_ID: '',
      });
      const urls = await visit(({ url }) => url).finally(() => set({ HOME }));
      assert.match(urls[0], /^http:\/\/127.0.0.1:1\/federation\/credentials/);
    });
  });
});
