import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { typedCount } from '../../src/engine/base/typed-count';
import { readPairs } from '../../src/engine/formats/pairs';
import { useCommandLine } from '../support/cli';

describe('the command line, as people type it', () => {
  const { json, file, fails } = useCommandLine();
  const roads = () => file('roads.csv.gz', gzipSync('id,here,kind,there,km\n7,a,x,b,4\n8,b,x,c,2\n'));

  it('takes any case, short numbers, gzip and a choice of columns', async () => {
    const typed = ['--class', 'Planar', '--memory', '64k', '--pad-edges', '1k', '--ends', 'here,there'];
    const { result, parameters } = await json('run', 'MST', roads(), ...typed);
    assert.deepEqual(
      [result.weight, parameters.class, parameters.memory, parameters.edges],
      [6, 'planar', 65_536, 1000],
    );
  });

  it('says what was probably meant', async () => {
    await fails(['run', 'mst', roads(), '-json'], /no option -json\. Did you mean --json\?/);
    await fails(['run', 'mst', roads(), '--memory', '64MB'], /records and not bytes/);
    await fails(['run', 'mst', '.'], /is a folder/);
    await fails(
      ['run', 'lca', file('g.txt', 'a b\nb c'), '--pairs', file('none.txt', '# none\n')],
      /^none.txt:1: .*no pairs/,
    );
  });

  it('reads whole numbers in the usual ways, and no others', () => {
    const read = (texts: string) => texts.split(' ').map((text) => typedCount(text, 1024));
    assert.deepEqual(read('4096 4,096 4_096 4k 4K 2^12 2**12 4.096e3'), Array(8).fill(4096));
    assert.deepEqual(read('1.5 1.000 4,09 -1 k 0x10 1e30 0.1k'), Array(8).fill(undefined));
  });
});

describe('a file of pairs', () => {
  const isVertex = (name: string) => ['u', 'v', 'New York', '1', '2'].includes(name);
  const read = (text: string, known = isVertex) =>
    readPairs(text, 'p', known).map(({ u, v, place }) => `${u}-${v}@${place.line}`);

  it('is any table that a graph could be', () => {
    const tables = [
      'from,to\nNew York,v',
      'Query;A;B\n7;New York;v',
      'source|target|note\nNew York|v|x',
      'a b\n"New York" v',
      "[\n('New York', 'v')]",
    ];
    for (const text of tables) assert.deepEqual(read(text), ['New York-v@2'], text);
    assert.deepEqual(read('1 2 0.5\n2 1 0.7'), ['1-2@1', '2-1@2']);
  });

  it('keeps repeats, opposites and a vertex with itself', () => {
    assert.deepEqual(read('from,to,n\n1,2,0\n2,1,0\n1,1,0'), ['1-2@2', '2-1@3', '1-1@4']);
  });

  it('takes a first line of vertices for a pair', () => {
    assert.deepEqual(read('u v\n1,2'), ['u-v@1', '1-2@2']);
    assert.deepEqual(read('2 1\n1 2'), ['2-1@1', '1-2@2']);
    assert.deepEqual(readPairs('source,target\n1,2', 'p').length, 1);
  });

  it('must have one', () => {
    for (const text of ['', 'from,to\n']) assert.throws(() => read(text), /no pairs/);
  });
});
