import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { looksLikeGraph } from '../../../src/engine/formats/sniff';
import { SAMPLES } from './samples';

describe('looksLikeGraph', () => {
  it('knows every format, whatever its line ends', () => {
    for (const { format, text } of SAMPLES) {
      // Tuples are likelier part of a program.
      if (format === 'tuples') continue;
      const fileName = format === 'tgf' ? 'g.tgf' : undefined;
      for (const end of ['\n', '\r\n', '\r']) assert.ok(looksLikeGraph(text.replaceAll('\n', end), fileName), format);
    }
  });

  it('knows a graph with a bad line in it', () => {
    for (const bad of ['c d heavy', 'c', 'c d 1 2 3']) {
      assert.ok(looksLikeGraph(`a b 1\nb c 2\n${bad}\nc a 3`, 'g.txt'), bad);
    }
    assert.ok(looksLikeGraph('8\n3\n4 5 .3\n4 7 oops\n0 2 .2', 'g.txt'));
    assert.ok(looksLikeGraph('source,target,weight\na,b,', 'g.csv'));
    assert.ok(looksLikeGraph('a b 1\nc d heavy', 'g.edges'));
  });

  it('knows a graph whose edges lie beyond the head', () => {
    const nodes = Array.from({ length: 2000 }, (_, id) => ({ id }));
    assert.ok(looksLikeGraph(JSON.stringify({ nodes, links: [] }).slice(0, 16_384)));
  });

  it('is silent on other documents', () => {
    for (const text of [
      '',
      'Dear all,\nthe graph is done.\nSee you\nsoon then',
      'from a to b\nand back again',
      'import os\nimport sys\nimport re',
      'graph TD\n  A --> B',
      '2031-01-02 10:00:01 INFO started\n2031-01-02 10:00:02 INFO ready',
      'date,region,sales\n2031-01-02,North,5\n2031-01-03,North,7',
      'from,to,value\n2031-01-02,2031-01-09,5',
      'source,target\nHello,Hallo\nWorld,Welt',
      '1,2,3\n2,3,4\n3,1,5',
      '1 10\n2 20\n3 30',
      '0.1 0.2\n0.2 0.3\n0.3 0.1',
      'apples 3\npears 3\nplums 5',
      'p cnf 2 1\n1 -2 0',
      '{"data": {"edges": [{"node": {"id": 1}}]}}',
      '<?xml version="1.0"?><project><graph/></project>',
    ]) {
      for (const fileName of [undefined, 'a.txt', 'a.csv']) assert.ok(!looksLikeGraph(text, fileName), text);
    }
  });

  it("is silent on this project's own sources and settings", () => {
    const root = join(__dirname, '../../..');
    const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.ts'),
    );
    for (const name of [
      'package.json',
      'tsconfig.json',
      '.gitignore',
      ...sources.map((source) => join('src', source)),
    ]) {
      assert.ok(!looksLikeGraph(readFileSync(join(root, name), 'utf8').slice(0, 16_384)), name);
    }
  });
});
