import assert from 'node:assert/strict';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../../src/engine/base/errors';
import { newRunId, openStore, removeRun } from '../../../src/engine/storage/open-store';
import { parseStoreSpec } from '../../../src/engine/storage/store-spec';
import { useFolder } from './places';
import { refused } from './runs';

describe('naming a store', () => {
  const place = useFolder();

  it('takes a folder as a path, from the home folder, or as a URL', () => {
    for (const [text, folder] of [
      ['file:bob', resolve('bob')],
      ['file:~/bob', join(homedir(), 'bob')],
      ['file:~bob', resolve('~bob')],
      [pathToFileURL('a b').href, resolve('a b')],
    ]) {
      assert.deepEqual(parseStoreSpec(text), { kind: 'file', folder });
    }
  });

  it('takes a bucket with or without a prefix', () => {
    for (const [path, prefix] of [
      ['', ''],
      ['/', ''],
      ['/runs', 'runs/'],
      ['//a b//c/', 'a b/c/'],
    ]) {
      assert.deepEqual(parseStoreSpec(`s3://my.bucket${path}`), { kind: 's3', bucket: 'my.bucket', prefix });
    }
  });

  it('says what is wrong with anything else, without repeating a secret in it', async () => {
    await refused(openStore('disk'), /memory, file:DIR or s3:\/\/BUCKET\/PREFIX/);
    for (const [text, message] of [
      ['', /must be memory/],
      ['https://key:hunter2@host/bucket', /must be memory/],
      ['file:', /needs a folder/],
      ['file://key:hunter2@host/bob', /three slashes/],
      ['s3://', /a bucket is/],
      ['s3:///runs', /a bucket is/],
      ['s3://key:hunter2@bucket/runs', /Credentials come from/],
      ['s3://key:hunter2/more@bucket', /Credentials come from/],
      ['s3://bucket/runs?secret=hunter2', /Credentials come from/],
      ['s3://bucket/runs/../other', /prefix/],
      ['s3://bucket/a\nb', /prefix/],
      [`s3://bucket/${'é'.repeat(500)}`, /prefix/],
    ] as const) {
      assert.throws(
        () => parseStoreSpec(text),
        (error) => error instanceof UserError && message.test(error.message) && !error.message.includes('hunter2'),
        text,
      );
    }
  });

  it("refuses a run id that could point outside the run's own data", async () => {
    await place.plant('kept');
    for (const runId of ['', '/..', 'a/../kept', 'a'.repeat(65)]) {
      await assert.rejects(removeRun(place.spec, runId), RangeError);
      await assert.rejects(openStore(place.spec, { runId }), RangeError);
    }
    await removeRun(place.spec, newRunId());
    assert.deepEqual(await place.names(), ['kept']);
  });
});
