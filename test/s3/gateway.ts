import assert from 'node:assert/strict';
import { devNull } from 'node:os';
import { CreateBucketCommand, paginateListObjectsV2, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { connect } from '../../src/engine/storage/s3-client';
import { newRunId } from '../../src/engine/storage/open-store';
import type { Place } from '../engine/storage/places';

export const GATEWAY = process.env.OBLIVIOUS_TEST_S3 ?? '';
export const BUCKET = 'oblivious';

/** A suite that needs the server of scripts/with-ceph.sh or with-seaweedfs.sh. Its tests may change `process.env`. */
export function describeWithGateway(title: string, suite: () => void) {
  if (!GATEWAY) {
    console.log(`Skipped "${title}": OBLIVIOUS_TEST_S3 names no gateway. Run scripts/with-ceph.sh npm test.`);
    return describe.skip(title, suite);
  }
  return describe(title, () => {
    useAwsVariables(GATEWAY);
    suite();
  });
}

/** Each test of the enclosing suite begins with these variables, and none of the user's. */
export function useAwsVariables(endpoint = 'http://127.0.0.1:1') {
  const original = { ...process.env };
  // Mocha's tsx/cjs serves `require` alone, and the S3 store is loaded by `import()`.
  before(() => import('tsx/esm'));
  beforeEach(() => {
    assert.equal(new URL(endpoint).hostname, '127.0.0.1', 'The gateway must be on loopback.');
    setAwsVariables({
      AWS_ENDPOINT_URL: endpoint,
      AWS_REGION: 'us-east-1',
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'testsecret',
      AWS_CONFIG_FILE: devNull,
      AWS_SHARED_CREDENTIALS_FILE: devNull,
      AWS_EC2_METADATA_DISABLED: 'true',
      // A busy machine must not pass for a stalled server.
      OBLIVIOUS_S3_TIMEOUT: '60',
    });
  });
  after(() => setAwsVariables(original));
}

function setAwsVariables(variables: NodeJS.ProcessEnv) {
  const ours = (name: string) => /^(AWS_|OBLIVIOUS_S3_|(https?|no)_proxy$)/i.test(name);
  for (const name of Object.keys(process.env).filter(ours)) Reflect.deleteProperty(process.env, name);
  for (const name of Object.keys(variables).filter(ours)) process.env[name] = variables[name];
}

/** A new prefix for each test of the enclosing suite. It is inspected directly, past any proxy. */
export function usePrefix(bucket = BUCKET): Place & { readonly client: S3Client; readonly prefix: string } {
  let client: S3Client;
  let prefix: string;
  beforeEach(async () => {
    // A space, a plus, an ampersand and an accent each need escaping somewhere.
    prefix = `tests & é+${newRunId()}/`;
    client = await connect(60_000);
    // The first request also fixes the client's endpoint and credentials, before a test changes them.
    await client.send(new CreateBucketCommand({ Bucket: bucket })).catch((error) => {
      if (!/^BucketAlready/.test(error.name)) throw error;
    });
  });
  afterEach(() => client.destroy());
  return {
    get client() {
      return client;
    },
    get prefix() {
      return prefix;
    },
    get spec() {
      return `s3://${bucket}/${prefix}`;
    },
    async names() {
      const names: string[] = [];
      for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket: bucket, Prefix: prefix })) {
        names.push(...Contents.map(({ Key = '' }) => Key.slice(prefix.length)));
      }
      return names.sort();
    },
    async plant(name) {
      await client.send(new PutObjectCommand({ Bucket: bucket, Key: prefix + name, Body: 'not ours' }));
    },
  };
}
