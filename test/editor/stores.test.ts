import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { nameOfDeadRun, nameOfRunElsewhere } from '../engine/storage/cleaning';
import { useAwsVariables } from '../s3/gateway';
import { bucketInMemory, errorReply, RecordingProxy } from '../s3/proxy';
import { eventually, says, useEditor } from './suite';

describe('stores in the editor', () => {
  useAwsVariables();
  const server = new RecordingProxy();
  before(() => server.start());
  after(() => server.stop());
  const [dead, elsewhere] = [nameOfDeadRun(), nameOfRunElsewhere()];
  const editor = useEditor(() => ({
    files: { [`bob/${dead}/0`]: 'sealed', [`bob/${elsewhere}/0`]: 'sealed' },
    env: { AWS_ENDPOINT_URL: server.url, AWS_REGION: 'r', AWS_ACCESS_KEY_ID: 'test', AWS_SECRET_ACCESS_KEY: 'test' },
  }));

  it('gives the requests of a run on S3, and says that it waits through an outage', async () => {
    await editor.configure({ 'oblivious.store': 's3://bucket/runs' });
    const bucket = bucketInMemory();
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    server.conduct = () => held.then(() => errorReply(503, 'SlowDown'));
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('body[data-status="running"]');
    const before = await says(panel.locator('body'), /[\d,]+ requests to S3 \(fastest method: \d+\)/);
    await editor.screenshot('s3-requests');
    release();
    await says(panel.locator('body'), /Waiting up to .* for S3: the server is overloaded/);
    await editor.screenshot('s3-waiting');
    server.received.length = 0;
    server.conduct = bucket;
    await editor.panel();
    assert.ok(before.includes(`\n${server.received.length.toLocaleString('en-US')} requests`), before);
  });

  it('removes leftovers, and a run of another machine only after a warning', async () => {
    const [picker, toasts] = ['.quick-input-widget', '.notifications-toasts'].map((each) => editor.page.locator(each));
    const left = () => readdirSync(join(editor.folder, 'bob'));
    async function list() {
      await editor.command('Oblivious: Remove Leftovers of Runs…');
      await editor.answer(/Which store/, 'file:bob');
      await says(picker, /May be under way elsewhere\s*1 file · 6 B · last written/);
    }
    await list();
    await editor.screenshot('leftovers');
    await editor.page.keyboard.press('Enter');
    await says(toasts, /Removed 1 leftover, 6 B/);
    assert.deepEqual(left(), [elsewhere]);

    await list();
    await editor.pick(elsewhere);
    await picker.getByText('OK', { exact: true }).click();
    await editor.page.locator('.monaco-dialog-box').getByText('Remove', { exact: true }).click();
    await eventually(() => assert.deepEqual(left(), []));
  });
});
