import assert from 'node:assert/strict';
import { proxyFor } from '../../../src/engine/storage/proxy-variables';

function proxyOf(address: string, env: NodeJS.ProcessEnv) {
  const { protocol, hostname, port } = new URL(address);
  return proxyFor({ protocol, hostname, port: port ? Number(port) : undefined }, env)?.url.host;
}

describe('the proxy variables', () => {
  it('go by the scheme, the lower case first, and need no scheme of their own', () => {
    const env = { http_proxy: 'a:1', HTTP_PROXY: 'http://b:2', https_proxy: '', HTTPS_PROXY: 'https://c:3/' };
    assert.deepEqual([proxyOf('http://s3.test', env), proxyOf('https://s3.test', env)], ['a:1', 'c:3']);
    assert.equal(proxyOf('https://s3.test', { http_proxy: 'a:1' }), undefined);
  });

  it('make the exceptions that NO_PROXY lists, and no others', () => {
    for (const [NO_PROXY, direct, proxied] of [
      ['*', ['s3.test', '10.0.0.1'], []],
      ['a.test, S3.test', ['s3.test', 'bucket.s3.test:9000', 'a.test'], ['nots3.test', 's3.test.org', 'test']],
      ['.s3.test *.a.test', ['s3.test', 'b.s3.test', 'b.a.test'], ['nots3.test']],
      ['s3.test:9000,a.test:443', ['s3.test:9000', 'a.test'], ['s3.test', 'a.test:9000']],
      ['10.0.0.1,0.0.2', ['10.0.0.1:9000'], ['10.0.0.10', '110.0.0.1', '10.0.0.2']],
      ['10.1.0.0/16,10.2.0.0/99,10.3.0.0/', ['10.1.200.3'], ['10.2.0.0', '10.3.0.0', 's3.test', '[::1]']],
      ['::1,[fd00::1]:9000,fe80::/10', ['[::1]', '[fd00::1]:9000', '[fe80::5]'], ['[fd00::1]', '[::2]']],
    ] as const) {
      const isDirect = (host: string) => !proxyOf(`https://${host}`, { HTTPS_PROXY: 'proxy:1', NO_PROXY });
      assert.deepEqual([...direct, ...proxied].filter(isDirect), direct, NO_PROXY);
    }
  });

  it('refuse a proxy of another kind, without quoting it, unless it is not needed', () => {
    const env = { HTTPS_PROXY: 'socks5://alice:hunter2@proxy:1' };
    assert.throws(() => proxyOf('https://s3.test', env), /^(?!.*hunter2).*HTTPS_PROXY must be the URL of an http/);
    assert.equal(proxyOf('https://s3.test', { ...env, no_proxy: 's3.test' }), undefined);
  });
});
