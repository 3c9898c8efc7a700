import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { choose, says, useEditor } from './suite';

const corpus = process.env.GRAPH_CORPUS;

describe('the analytics', () => {
  const editor = useEditor(() => ({
    files: {
      'mail.dot': 'digraph {\n  Ann -> Bo -> Cy -> Di -> Ed\n  Bo -> Ann\n  Flo -> Cy\n  Ed -> Cy\n}\n',
      'staff.csv': 'name,age\nGus,61\nFlo,50\nEd,44\nDi,38\nCy,29\nBo,25\nAnn,33\n',
      'short.csv': 'name,age\nAnn,33\nBo,25\nAnn,4\n',
      ...(corpus && { 'lesmis.gexf': readFileSync(join(corpus, 'lesmis.gexf'), 'utf8') }),
    },
  }));

  it('follow a file’s arcs, say when the rounds ran out, and go on for that algorithm alone', async () => {
    await editor.startOver('mail.dot');
    await editor.command('Oblivious: Run Oblivious Breadth-First Search');
    const panel = await editor.panel();
    await says(panel.locator('.headline'), /^5 of 6 vertices within 4 hops of Ann$/);
    const rounds = panel.locator('[id="field-setting%20rounds"] input');
    await rounds.fill('2');
    await rounds.press('Enter');
    await says(panel.locator('.caveat'), /^Not finished after 2 rounds/);
    await editor.screenshot('analytics-unfinished');
    await panel.getByText('Go on until finished', { exact: true }).click();
    await says(panel.locator('.headline'), /^5 of 6 vertices within 4 hops/);
    assert.deepEqual([await panel.locator('.caveat').count(), await rounds.count()], [0, 0]);

    await panel.locator('#source').click();
    await editor.pick('Flo');
    await says(panel.locator('.headline'), /^4 of 6 vertices within 3 hops of Flo$/);
    await panel.getByText('Until finished ✕').waitFor();
    await choose(panel, 'algorithm', 'Shortest paths');
    await says(panel.locator('.headline'), /distance.* Ann$/);
    assert.equal(await panel.getByText('Until finished ✕').count(), 0);
  });

  it('take a direction and a table of vertices, whose faults and edits are noticed', async () => {
    await editor.startOver('mail.dot');
    await editor.command('Oblivious: Run Oblivious PageRank');
    const panel = await editor.panel();
    await says(panel.locator('.input'), /6 vertices · 7 directed edges/);
    await panel.locator('#options').click();
    await panel.locator('#vertex-table').click();
    await editor.pick('short.csv');
    await says(panel.locator('.status'), /^Line 4 of short\.csv: .*"Ann" has a row already/);
    await editor.screenshot('analytics-bad-table');
    await panel.locator('#vertex-table').click();
    await editor.pick('staff.csv');
    await says(panel.locator('.input'), /7 vertices · 7 directed edges/);
    await editor.screenshot('analytics-table');
    await choose(panel, 'direction', 'undirected');
    await says(panel.locator('.input'), /7 vertices · 7 edges/);
    await editor.command('View: Focus First Editor Group');
    await editor.open('staff.csv');
    await editor.page.keyboard.type('x');
    await panel.locator('body[data-status="stale"]').waitFor();
  });

  (corpus ? it : it.skip)('show the communities of a real file', async () => {
    await editor.startOver('lesmis.gexf');
    await editor.command('Oblivious: Run Oblivious Communities');
    const panel = await editor.panel();
    await says(panel.locator('.headline'), /^\d+ communities/);
    await editor.screenshot('analytics-communities');
    await choose(panel, 'algorithm', 'Clustering coefficients');
    await says(panel.locator('.headline'), /^467 triangles/);
    await editor.screenshot('analytics-clustering');
  });
});
