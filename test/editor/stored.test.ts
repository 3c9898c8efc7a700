import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Editor } from '../../scripts/editor/driver';
import { asEdgeList } from '../../src/engine/formats/write';
import { oblivious, ROOT } from '../support/cli';
import { generate } from '../support/graphs';
import { choose, eventually, exported, says, useEditor } from './suite';

const ON_S3 = readFileSync(join(ROOT, 'test/fixtures/stored-1/lakes.ograph'), 'utf8').replace(
  'file:.',
  's3://maps/<b>',
);

/** An S3 endpoint on loopback that refuses and counts every request. */
function useEndpoint() {
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    response.writeHead(403).end('<Error><Code>AccessDenied</Code></Error>');
  });
  before(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  after(() => void server.close().closeAllConnections());
  const env = () => ({
    AWS_ENDPOINT_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'testsecret',
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: 'true',
  });
  return { requests, env };
}

const cardIn = (editor: Editor) => editor.panel('.card h1');

describe('a stored graph in the editor', () => {
  const endpoint = useEndpoint();
  const editor = useEditor(() => ({
    env: endpoint.env(),
    files: {
      'large.edges': asEdgeList(generate({ shape: 'grid', vertices: 10_000 })),
      'enrol.csv.gz': gzipSync(
        'student,course,teacher,grade\nAda,logic,Kim,1\nBo,logic,Kim,2\nBo,art,Lee,3\nCy,art,Lee,1\n',
      ),
      'remote.ograph': ON_S3,
      'partial.ograph': ON_S3.replace('complete', 'creating'),
    },
  }));
  const inFolder = (name: string) => join(editor.folder, name);

  const input = () => editor.page.locator('.quick-input-widget');

  async function upload(name: string) {
    await editor.startOver(`${name}.edges`);
    await editor.command('Oblivious: Upload Graph…');
    await editor.answer(/Which store/, 'server');
    await editor.answer(/Keep the key in/, inFolder(`${name}.ograph`));
    await editor.press('Upload');
    return cardIn(editor);
  }

  it('is uploaded, shown as a card without its key, run, and deleted', async () => {
    const card = await upload('islands');
    await says(card.locator('dl'), /Place\s+\S+graphs.server.ograph-\w+\s+Public\s+V = 12 · .* names of 32 bytes/);
    const { key } = JSON.parse(readFileSync(inFolder('islands.ograph'), 'utf8'));
    assert.ok(!(await card.content()).includes(key));
    await editor.screenshot('stored-card');

    await choose(card, 'algorithm', 'Tree computations');
    await card.locator('#run').click();
    let panel = await editor.panel();
    const expected = oblivious(['run', 'tree', inFolder('islands.edges')]).stdout;
    assert.ok(expected.includes(await says(panel.locator('.headline'), /^root /)));
    await says(panel.locator('.note'), /all 12 rows of the result, with all 12 vertices .* stays on the server/);
    await editor.screenshot('stored-tree');

    await panel.locator('#root').click();
    await editor.answer(/type all of it/, 'Atlantis');
    panel = await editor.panel('.headline.failed');
    await says(panel.locator('.headline'), /no vertex named "Atlantis"/);
    assert.equal(await panel.locator('#root').count(), 1);
    await editor.screenshot('stored-failed');

    await editor.startOver('islands.ograph');
    await (await cardIn(editor)).locator('#delete').click();
    await says(editor.page.locator('.monaco-dialog-box'), /removes the graph at \S+ograph-\w+, and then its key/);
    await editor.screenshot('stored-delete');
    await editor.press('Delete');
    await eventually(() => assert.ok(!existsSync(inFolder('islands.ograph'))));
    assert.deepEqual(readdirSync(inFolder('server')), []);
  });

  it('draws a part of a large result, says so, and exports all of it', async () => {
    await upload('large');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel();
    await says(panel.locator('.note'), /first 1,000 of 9,999 rows .* of 10,000 vertices .* left on the server/);
    await editor.screenshot('stored-large');
    oblivious(['run', 'mst', inFolder('large.edges'), '--export', inFolder('expected.csv')]);
    const csv = await exported(editor, panel, 'Result as CSV', 'tree.csv');
    assert.ok(csv.equals(readFileSync(inFolder('expected.csv'))));
  });

  it('shows a guessed reading and offers padding before anything is sent, and names the reading on the card', async () => {
    await editor.startOver('islands.edges');
    await editor.commandOn('enrol.csv.gz', 'Upload Graph…');
    await editor.answer(/Which store/, 'https://maps');
    await says(input(), /must be a folder, or s3/);
    await editor.answer(/must be a folder/, 'guessed');
    await editor.answer(/Keep the key in/, 'remote');
    await says(input(), /That file exists/);
    await editor.answer(/That file exists/, 'enrol');
    await says(editor.dialog, /Read as CSV.*Bob will learn V = \d+ · E = 4 .*Padding hides/s);
    await editor.screenshot('upload-review');
    await editor.press('Read Another Way…');
    await editor.pick('To');
    await editor.pick('teacher');
    await editor.press('Pad…');
    await editor.answer(/how many vertices/, '20');
    await editor.answer(/how many edges/, '1k');
    await editor.answer(/how many bytes/, '');
    await says(editor.dialog, /student – teacher.*V = 20 · E = 1,000/s);
    assert.ok(!existsSync(inFolder('guessed')) && !existsSync(inFolder('enrol.ograph')));
    await editor.press('Upload');
    await says((await cardIn(editor)).locator('dl'), /V = 20 · E = 1,000.*Read as\s+csv · student – teacher/s);
    await editor.screenshot('upload-card');
  });

  it('gives no verdict on two of different sizes, and says how to get one', async () => {
    await editor.command('Oblivious: Compare Traces');
    await editor.answer(/Compare enrol.ograph with/, inFolder('large.ograph'));
    const panel = await editor.panel('.verdict.unequal');
    await says(panel.locator('.verdict'), /No verdict.*upload both .* padded to 10,000 vertices/s);
    await editor.screenshot('stored-unequal');
  });

  it('runs again after it was deleted and uploaded under the same name, and keeps the key of a graph that is not found', async () => {
    await (await upload('islands')).locator('#run').click();
    const panel = await editor.panel();
    oblivious(['delete', inFolder('islands.ograph')]);
    const store = `file:${inFolder('server')}`;
    oblivious(['upload', inFolder('rivers.csv'), '--store', store, '--to', inFolder('islands.ograph')]);
    await says(panel.locator('.status'), /Stale/);
    await panel.locator('#run').click();
    await says(panel.locator('.input'), /csv/);

    renameSync(inFolder('server'), inFolder('unmounted'));
    mkdirSync(inFolder('server'));
    await editor.startOver('islands.ograph');
    await (await cardIn(editor)).locator('#delete').click();
    await editor.press('Delete');
    await says(editor.dialog, /not found.*may not be mounted.*never be read again/s);
    await editor.screenshot('stored-not-found');
    assert.ok(existsSync(inFolder('islands.ograph')));
    await editor.press('Give Up the Key');
    await eventually(() => assert.ok(!existsSync(inFolder('islands.ograph'))));

    await editor.command('Oblivious: Remove Leftovers of Runs…');
    await editor.answer(/Which store/, 'unmounted');
    await says(editor.page.locator('.notifications-toasts'), /holds 2 stored graphs/);
    await editor.screenshot('stored-listed');
  });

  it('offers only to delete a partial one', async () => {
    await editor.startOver('partial.ograph');
    const card = await cardIn(editor);
    await says(card.locator('.banner'), /upload of this graph has not finished/);
    assert.deepEqual(await card.locator('vscode-button').allInnerTexts(), ['Delete…']);
    await editor.screenshot('stored-partial');
  });

  it('contacts its server when it is run, and not when it is opened or comes back after a reload', async () => {
    await editor.startOver('remote.ograph');
    const card = await cardIn(editor);
    await says(card.locator('dl'), /s3:\/\/maps\/<b>\/ograph-/);
    assert.equal(endpoint.requests.length, 0);
    await card.locator('#run').click();
    await says((await editor.panel('body[data-status="failed"]')).locator('.status'), /credentials do not permit it/);
    assert.equal(endpoint.requests.splice(0).length, 1);

    await editor.page.locator('.tab', { hasText: 'MST · remote.ograph' }).click();
    await editor.command('View: Close Editors in Other Groups');
    await Promise.all([editor.page.waitForEvent('load'), editor.command('Developer: Reload Window')]);
    await editor.panel('body[data-status="waiting"]');
    await editor.screenshot('stored-waiting');
    assert.equal(endpoint.requests.length, 0);
  });
});

describe('a stored graph in an untrusted workspace', () => {
  const endpoint = useEndpoint();
  const editor = useEditor(() => ({ untrusted: true, env: endpoint.env(), files: { 'remote.ograph': ON_S3 } }));

  it('shows its place, and contacts nothing', async () => {
    await editor.startOver('remote.ograph');
    const card = await cardIn(editor);
    await says(card.locator('.card'), /s3:\/\/maps[^]*not trusted/);
    assert.deepEqual(await card.locator('vscode-button').allInnerTexts(), ['Manage Workspace Trust']);
    await editor.screenshot('stored-untrusted');
    await editor.command('Oblivious: Run Oblivious MST');
    const panel = await editor.panel('body[data-status="failed"]');
    await says(panel.locator('.status'), /only in a trusted workspace/);
    await editor.screenshot('stored-needs-trust');
    await panel.getByText('Manage Workspace Trust').click();
    await editor.page.locator('.workspace-trust-editor').waitFor();
    assert.equal(endpoint.requests.length, 0);
  });
});
