import assert from 'node:assert/strict';
import manifest from '../../package.json';
import { CATALOG } from '../../src/engine/catalog/catalog';
import { readGraph } from '../../src/engine/formats/read';
import { boxOf, choose, eventually, says, useEditor } from './suite';

const HOVERS: Record<string, RegExp> = {
  components: /In component 1 of 1/,
  tree: /Tree edge from Alder down to Birch, which has depth 1/,
  lca: /lca\(Alder, Birch\) = Alder/,
  biconnected: /In biconnected component 1 of 1/,
  ears: /On ear 0/,
  'st-numbering': /Directed from Alder \(number 1\) to Birch \(number 12\)/,
  bfs: /Birch, hops 1, parent Alder/,
  'shortest-paths': /Birch, distance 7, parent Alder/,
  pagerank: /At its ends: vertex Alder, rank 0\.\d+; vertex Birch/,
  communities: /vertex Birch, community \w+/,
  clustering: /vertex Birch, triangles \d, coefficient/,
  sort: /Number 6 of 21/,
  dfs: /reached Birch by this edge/,
  'euler-walk': /once each way/,
};

describe('the algorithms and files in the editor', () => {
  const editor = useEditor(() => ({
    files: {
      'notes.txt': 'Buy milk and eggs.\nCall the ferry company about Friday.\n',
      'sales.csv': 'month,units,price\nJanuary,3,9.5\nFebruary,x,8\n',
      'two-weights.csv': 'source,target,cost,time\na,b,1,10\nb,c,2,20\n',
      'code-page.csv': Buffer.from('source,target\nM\xfcller,M\xf6ller\n', 'latin1'),
      'ambiguous.txt': '3 2\n0 1\n1 2\n',
      'one-line.graphml': '<graphml><graph><node id="p"/><node id="q"/><edge source="p" target="q"/></graph></graphml>',
    },
  }));
  const titleOf = (name: string) =>
    `Oblivious: ${manifest.contributes.commands.find(({ command }) => command === `oblivious.run.${name}`)?.title}`;

  it('each have a command, a picture and a hover of their own', async () => {
    for (const { name } of CATALOG) {
      await editor.command(titleOf(name));
      await editor.panel(`body[data-status="done"]:has(#algorithm[current-value="${name}"]) [data-vertices="12"]`);
      await editor.hover('Alder Birch', HOVERS[name] ?? /In the tree/);
    }
  });

  it('take the root, s and t from a list or a click, and a pair from two picks', async () => {
    await editor.startOver('islands.edges');
    await editor.command(titleOf('lca'));
    const panel = await editor.panel();
    await panel.locator('#root').click();
    await editor.pick('Ivy');
    await says(panel.locator('.headline'), /21 pairs · root Ivy/);
    const find = async (name: string) => {
      await panel.getByRole('textbox', { name: 'Find a vertex' }).fill(name);
      await editor.page.keyboard.press('Enter');
    };
    await find('birch');
    await says(panel.locator('.selection'), /Pick a second vertex/);
    await find('Elm');
    await says(panel.locator('.headline'), /lca\(Birch, Elm\) = Fir/);

    await choose(panel, 'algorithm', 'st-numbering');
    await says(panel.locator('.headline'), /s = Alder · t = Birch/);
    await panel.locator('#sink').click();
    await editor.pick('Dogwood');
    await says(panel.locator('.headline'), /s = Alder · t = Dogwood/);
    // t is the last vertex on the right. Feel for it down that side.
    let down = 0;
    await eventually(async () => {
      const { x, y, width, height } = await boxOf(panel.locator('.graph canvas'));
      await editor.page.mouse.move(x + width - 48, y + ((down += 6) % height));
      await says(panel.locator('.tooltip'), /^Vertex Dogwood/, 150);
    });
    await editor.page.mouse.down();
    await editor.page.mouse.up();
    await says(panel.locator('.selection'), /Vertex Dogwood/);
    await panel.getByText('Make s').click();
    await says(panel.locator('.headline'), /s = Dogwood/);
  });

  it('name the cut vertex of a graph that has no ears, above its whole trace', async () => {
    await editor.startOver('campus.dot');
    await editor.command(titleOf('ears'));
    const panel = await editor.panel();
    await says(panel.locator('.headline.failed'), /not biconnected: "gateway" is a cut vertex/);
    await panel.locator('#compare').click();
    await editor.panel('.verdict.identical');
  });

  it('offer a lens and a button on graph files, and nothing on others', async () => {
    const button = editor.page.locator('.editor-actions a[aria-label^="Run Oblivious MST"]');
    const [lenses, errors] = [editor.codeLens('Run Oblivious MST'), editor.page.locator('.squiggly-error')];
    for (const other of ['notes.txt', 'sales.csv']) {
      // The other file is opened first and stays in view, so it has been looked at once the graph has its lens.
      await editor.startOver(other);
      await editor.command('View: New Editor Group to the Right');
      await editor.open('one-line.graphml');
      await eventually(async () => assert.deepEqual([await lenses.count(), await button.count()], [1, 1]));
      const group = editor.page.locator('.editor-group-container').first();
      assert.deepEqual([await group.locator('.codelens-decoration a').count(), await errors.count()], [0, 0]);
      await group.locator('.view-line').first().click();
      await says(
        editor.page.locator('.editor-group-container.active .tab.active'),
        new RegExp(other.replace('.', '\\s*.')),
      );
      assert.equal(await group.locator(button).count(), 0);
    }
    await editor.startOver('one-line.graphml');
    await button.click();
    await says((await editor.panel()).locator('.input'), /graphml, every weight 1/);
  });

  it('say which format and weight were used, and let both be changed', async () => {
    await editor.startOver('two-weights.csv');
    await editor.command(titleOf('mst'));
    let panel = await editor.panel();
    await says(panel.locator('.summary'), /^weight 3 .*csv, weights from cost/s);
    await panel.locator('#options').click();
    await choose(panel, 'weight', 'time');
    await says(panel.locator('.summary'), /^weight 30 .*weights from time/s);
    await says(panel.locator('#weight .selected-value'), /^time$/);
    await editor.screenshot('options');

    await editor.startOver('islands.edges');
    await editor.commandOn('ambiguous.txt', 'Run Oblivious MST');
    panel = await editor.panel();
    await says(panel.locator('.input'), /^3 vertices · 2 edges/);
    await panel.locator('#options').click();
    await panel.locator('#format').click();
    await panel.locator('#format [value="edgelist-no-header"]').click();
    await says(panel.locator('.input'), /^4 vertices · 3 edges/);
  });

  it('read a file in a code page as it is, although the editor garbles it', async () => {
    await editor.startOver('code-page.csv');
    await editor.command(titleOf('mst'));
    await editor.hover('ller', /Edge Müller – Möller/);
  });

  it('run on a new random graph in an untitled buffer', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: New Random Graph');
    await editor.pick('biconnected');
    await editor.answer(/How many vertices/, '9');
    await editor.answer(/How many edges/, '14');
    await editor.line('A random graph: biconnected').waitFor();
    const text = (await editor.page.locator('.editor-instance .view-line').allInnerTexts())
      .join('\n')
      .replaceAll('\u00a0', ' ');
    assert.equal(readGraph(text).graph.sources.length, 14);
    await editor.command(titleOf('biconnected'));
    await says((await editor.panel()).locator('.headline'), /^1 biconnected component · 0 cut vertices/);
  });

  it('are plotted by their cost', async () => {
    await editor.startOver('islands.edges');
    await editor.command('Oblivious: Plot I/O Cost');
    await editor.page.getByRole('button', { name: 'OK' }).click();
    const panel = await editor.panel('body[data-status="done"] .chart', 110_000);
    await says(
      panel.locator('table'),
      /edges\s+mst\s+sort\s+kruskal\s+kruskal-oram\s+prim-matrix.*\n8,192\s+[\d,]+\s+[\d,]+/s,
    );
    await editor.screenshot('cost');
    const before = await panel.locator('table').innerText();
    await choose(panel, 'measure', 'bytes');
    await eventually(async () => assert.notEqual(await panel.locator('table').innerText(), before));

    await panel.getByRole('textbox', { name: 'B: records per block' }).fill('4');
    await panel.getByRole('textbox', { name: 'M: records of private memory' }).fill('64');
    await choose(panel, 'largest-size', '512');
    await says(panel.locator('body[data-status="done"]'), /B = 4, M = 64.*\n512\s[^\n]*\s*$/s);
    await panel.getByRole('textbox', { name: 'M: records of private memory' }).fill('8');
    await editor.page.keyboard.press('Enter');
    await says(panel.locator('.status.failed'), /M must be at least 16/);
  });
});
