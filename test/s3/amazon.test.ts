// What is peculiar to Amazon's service. A server of the test's own answers as its API reference says.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clean } from '../../src/engine/storage/clean';
import { openStore } from '../../src/engine/storage/open-store';
import { newRunId, thisHost } from '../../src/engine/storage/run-id';
import { useFolder } from '../engine/storage/places';
import { refused } from '../engine/storage/runs';
import { useAwsVariables } from './gateway';
import { errorReply, useProxy } from './proxy';

describe('a directory bucket', () => {
  useAwsVariables();
  const server = useProxy();

  for (const prefix of ['', 'runs/']) {
    it(`is cleaned under "${prefix}", with no listing of versions or by half a name`, async () => {
      const run = `oblivious-${newRunId(thisHost(), 2 ** 30)}`;
      const keys = [`${run}/0/0-0.0`, 'photos/0/0-0.0', `ograph-${'a'.repeat(32)}/edges.0`].map(
        (name) => prefix + name,
      );
      server().conduct = ({ method, url }) => {
        const query = new URL(url, server().url).searchParams;
        const asked = query.get('prefix') ?? '';
        if (query.has('session')) {
          const fields = `<AccessKeyId>a</AccessKeyId><SecretAccessKey>s</SecretAccessKey><SessionToken>t</SessionToken>`;
          const credentials = `<Credentials>${fields}<Expiration>2999-01-01T00:00:00Z</Expiration></Credentials>`;
          return { status: 200, body: `<CreateSessionResult>${credentials}</CreateSessionResult>` };
        }
        if (method === 'POST') return { status: 200, body: '<DeleteResult/>' };
        if (!/(^|\/)$/.test(asked)) return errorReply(400, 'InvalidArgument');
        const found = keys.filter((key) => key.startsWith(asked));
        const contents = found.map((key) => `<Contents><Key>${key}</Key><Size>5</Size></Contents>`).join('');
        return { status: 200, body: `<ListBucketResult>${contents}</ListBucketResult>` };
      };
      const { runs, graphs } = await clean(`s3://bucket--usw2-az1--x-s3/${prefix}`, { remove: true });
      assert.deepEqual(
        runs.map(({ name, bytes, removed }) => [name, bytes, removed]),
        [[run, 5, true]],
      );
      assert.equal(graphs.length, 1);
      assert.deepEqual(String(server().sent('POST')[0].body).match(/(?<=<Key>)[^<]*/g), [keys[0]]);
      assert.ok(!server().received.some(({ url }) => url.includes('versions')));
    });
  }
});

describe('a login that has lapsed', () => {
  useAwsVariables();
  const server = useProxy();
  const folder = useFolder();
  const { HOME } = process.env;
  afterEach(() => (process.env.HOME = HOME));

  const ROLE = 'sso_account_id=1\nsso_role_name=alice';
  const PORTAL = 'sso_start_url=http://127.0.0.1:1/start\nsso_region=us-east-1';
  const PROFILES = [
    ['http://127.0.0.1:1/start', `${ROLE}\n${PORTAL}`],
    ['work', `${ROLE}\nsso_session=work\n[sso-session work]\n${PORTAL}`],
  ];

  function signIn(profile: string, cacheKey = '', hoursLeft?: number) {
    const [config, cache] = [join(folder.path, 'config'), join(folder.path, '.aws/sso/cache')];
    writeFileSync(config, `[default]\n${profile}\n`);
    Object.assign(process.env, { HOME: folder.path, AWS_CONFIG_FILE: config, AWS_ACCESS_KEY_ID: '' });
    if (hoursLeft === undefined) return;
    const token = { accessToken: 'token', expiresAt: new Date(Date.now() + 3_600_000 * hoursLeft) };
    mkdirSync(cache, { recursive: true });
    writeFileSync(join(cache, `${createHash('sha1').update(cacheKey).digest('hex')}.json`), JSON.stringify(token));
  }

  for (const [cacheKey, profile] of PROFILES) {
    for (const [state, hoursLeft] of [['expired', -1], ['never made'], ['revoked', 1]] as const) {
      it(`asks for aws sso login when that was ${state}, for ${cacheKey === 'work' ? 'a session' : 'a start URL'}`, () => {
        server().conduct = () => ({
          status: 401,
          headers: { 'x-amzn-errortype': 'UnauthorizedException' },
          body: '{}',
        });
        signIn(profile, cacheKey, hoursLeft);
        return refused(openStore('s3://bucket/runs'), /^(?!.*AWS_PROFILE).*run `aws sso login`/);
      });
    }
  }

  it('asks for aws login when the profile uses that', () => {
    signIn('login_session=arn:aws:iam::1:user/alice');
    return refused(openStore('s3://bucket/runs'), /run `aws login`/);
  });
});
