import assert from 'node:assert/strict';
import { assertGraph, assertReads, assertRefuses, each, fixesOf } from './reading';

const WEIGHTED = 'a-b:4 a-c:9 b-c:2 c-d:1.5';
const NUMBERED = '0-1:4 0-2:9 1-2:2 2-3:1.5';

describe('adjacency lists', () => {
  describe('with any separator', () => {
    const separated = [' ', ',', ', ', '|', ';', '\t'].map((mark) => 'a b c\nb c\nc d\nd\n'.replaceAll(' ', mark));
    const others = [
      'a: b, c\nb: c\nc: d\nd:',
      'a:b,c\nb:c\nc:d\nd:',
      'a : b c\nb : c\nc : d\nd :',
      'a -> b, c\nb -> c\nc -> d\nd',
      'a: [b, c]\nb: [c]\nc: [d]\nd: []',
      "a: ['b', 'c']\nb: ['c']\nc: ['d']\nd: []",
      'a\tb,c\nb\tc\nc\td\nd',
      'a;b,c\nb;c\nc;d\nd;',
      'a,b,c\nb,c,\nc,d,\nd,,',
      'node,neighbors\na,"b,c"\nb,c\nc,d\nd,',
      '#write.py\n# GMT today\n# \na b c # two\nb c\nc d\nd',
    ];
    each([...separated, ...others], (text) => {
      for (const fileName of ['g.adjlist', 'g.txt', 'g.csv']) assertGraph(text, 'a-b a-c b-c c-d', { fileName });
    });
  });

  describe('with spaces in their names', () => {
    const texts = ['\t', ',', ';', ' | '].map((mark) =>
      ['Old Town', 'New Port', 'Hill\nNew Port', 'Hill\nHill'].join(mark),
    );
    each(
      [
        ...texts,
        'Old Town: New Port, Hill\nNew Port: Hill\nHill:',
        '"Old Town" "New Port" Hill\n"New Port" Hill\nHill',
      ],
      (text) => {
        for (const fileName of ['g.adjlist', 'g.txt'])
          assertGraph(text, 'Old Town-New Port Old Town-Hill New Port-Hill', { fileName });
      },
    );
  });

  describe('with weights', () => {
    each(
      [
        'a\tb,4\tc,9\nb\tc,2\nc\td,1.5\nd',
        'a b,4 c,9\nb c,2\nc d,1.5',
        'a: b(4), c(9)\nb: c(2)\nc: d(1.5)',
        'a: (b, 4), (c, 9)\nb: (c, 2)\nc: (d, 1.5)',
        'a -> [(b, 4), (c, 9)]\nb -> [(c, 2)]\nc -> [(d, 1.5)]\nd -> []',
        "a: [('b', 4), ('c', 9)]\nb: [('c', 2)]\nc: [('d', 1.5)]",
        'a b:4 c:9\nb c:2\nc d:1.5',
        'a;b,4;c,9\nb;c,2\nc;d,1.5',
      ],
      (text) => assertGraph(text, WEIGHTED),
    );
  });

  it('keeps punctuation that is part of the names', () => {
    const options = { fileName: 'g.adjlist' };
    assertReads('gi|1 gi|2 gi|3\ngi|2 gi|3\ngi|3', 'gi|1-gi|2 gi|1-gi|3 gi|2-gi|3', options);
    assertReads('x:1 x:2 x:3\nx:2 x:3\nx:3', 'x:1-x:2 x:1-x:3 x:2-x:3', options);
    assertReads('(0, 0) (0, 1) (1, 0)\n(0, 1)\n(1, 0)', '(0, 0)-(0, 1) (0, 0)-(1, 0)', options);
    assertReads('Lee, A\tWu, B\tOrr\nWu, B\tOrr\nOrr', 'Lee, A-Wu, B Lee, A-Orr Wu, B-Orr', options);
    assertReads('1\t2,3\n2\t3\n3', '1-2 1-3 2-3', options);
  });

  it('names both readings where a table fits too', () => {
    assert.deepEqual(fixesOf('1 2 3\n2 3 1\n3 1 2'), {
      'format edgelist': '1-2:3 2-3 3-1:2',
      'format adjlist': '1-2 1-3 2-3',
    });
    assert.deepEqual(fixesOf('1 2 3\n2 3\n3 4'), { 'weight none': '1-2 2-3 3-4', 'format adjlist': '1-2 1-3 2-3 3-4' });
    assertReads('0 1 2 3\n1 0 2 3\n2 0 1 3\n3 0 1 2', '0-1 0-2 0-3 1-2 1-3 2-3', {
      notice: /as a vertex and its neighbours.*--format edgelist/,
    });
  });

  it('refuses a line that is unlike the rest', () => {
    const lines = Array.from({ length: 12 }, (_, i) => `${i}: ${i + 1}(4), ${i + 2}(5)`);
    assertRefuses([...lines, '12: 13(heavy)'].join('\n'), 13, /written like the other lines/);
  });
});

describe('matrices', () => {
  const ENTRIES = ['0,4,9,0', '4,0,2,0', '9,2,0,1.5', '0,0,1.5,0'];
  const beside = (names: string) => ENTRIES.map((row, i) => `${names.split(',')[i]},${row}`);
  const lines = (...rows: (string | string[])[]) => rows.flat().join('\n');

  describe('with names on top, on the left or on both', () => {
    const tables = [
      lines('a,b,c,d', ENTRIES),
      lines(beside('a,b,c,d')),
      lines('a,b,c,d', beside('a,b,c,d')),
      lines('city,a,b,c,d', beside('a,b,c,d')),
      lines('"","a","b","c","d"', beside('"1","2","3","4"')),
      lines('"","V1","V2","V3","V4"', beside('a,b,c,d')),
      lines('4', beside('a,b,c,d')),
    ];
    each(
      [
        ...tables,
        ...tables.map((text) => text.replaceAll(',', ' ')),
        lines(',a,b,c,d', beside('a,b,c,d')).replaceAll(',', '\t'),
      ],
      (text) => assertReads(text, WEIGHTED, { notice: /adjacency matrix, in which 0 is no edge/ }),
    );
  });

  describe('with other marks for no edge', () => {
    each(
      ['-', 'NA', 'inf', 'Inf', 'NaN', '∞', 'x', 'null', ''].flatMap((mark) => [lines(ENTRIES).replaceAll('0', mark)]),
      (text) => assertGraph(text, NUMBERED),
    );
    each(['- 4 9 -\n4 - 2 -\n9 2 - 1.5\n- - 1.5 -', '0 4 9 INF\n4 0 2 INF\n9 2 0 1.5\nINF INF 1.5 0'], (text) =>
      assertGraph(text, NUMBERED),
    );
  });

  describe('as programs print them', () => {
    each(
      [
        '1 4 9 0\n4 1 2 0\n9 2 1 1.5\n0 0 1.5 1',
        lines('0,1,2,3', ENTRIES),
        lines(',0,1,2,3', beside('0,1,2,3')),
        '0 4 9 0\n0 0 2 0\n0 0 0 1.5\n0 0 0 0',
        `[${ENTRIES.map((row) => `[${row}]`)}]`,
        `{"matrix": [${ENTRIES.map((row) => `[${row.replaceAll('0', 'null')}]`)}]}`,
        `graph = [${ENTRIES.map((row) => `[${row}]`).join(',\n')}]`,
        lines(ENTRIES.map((row) => `[${row}]`)),
        '[[0.  4.  9.  0. ]\n [4.  0.  2.  0. ]\n [9.  2.  0.  1.5]\n [0.  0.  1.5 0. ]]',
      ],
      (text) => assertGraph(text, NUMBERED),
    );
  });

  it('takes names from wherever the file has them', () => {
    assertGraph(`{"nodes": ["a", "b", "c", "d"], "matrix": [${ENTRIES.map((row) => `[${row}]`)}]}`, WEIGHTED);
    assertGraph(
      lines(
        '||a|b|c|d|',
        '|-|-|-|-|-|',
        beside('a,b,c,d').map((row) => `|${row.replaceAll(',', '|')}|`),
      ),
      WEIGHTED,
    );
    assertGraph(lines('"","V1","V2","V3","V4"', beside('"1","2","3","4"')), '1-2:4 1-3:9 2-3:2 3-4:1.5');
    assertGraph(
      '     [,1] [,2] [,3]\n[1,]    0    4    0\n[2,]    4    0    2\n[3,]    0    2    0',
      '[1,]-[2,]:4 [2,]-[3,]:2',
    );
    assertGraph('"","New.York","Rome"\n"New York",0,4\n"Rome",4,0', 'New York-Rome:4');
    assertGraph(',a,b,c\nc,0,2,0\na,0,4,0\nb,4,0,2', 'c-b:2 a-b:4');
    assertGraph('a 0\nb 4 0\nc 9 2 0', 'b-a:4 c-a:9 c-b:2');
  });

  it('reads a two-mode table as a bipartite graph', () => {
    const notice = /two-mode matrix/;
    assertReads(',chess,go,tag\nann,1,0,1\nbob,0,1,1', 'ann-chess ann-tag bob-go bob-tag', { notice });
    assertReads('who,chess,go\nann,1,0\nbob,0,1\ncy,,', 'ann-chess bob-go cy', { notice });
    assertReads('\tE1\tE2\tE3\nann\t2\t5\t0\nbob\t0\t3\t1', 'ann-E1:2 ann-E2:5 bob-E2:3 bob-E3', { notice });
    assertReads(',1,2,3\n1,1,0,0\n2,0,1,1', 'r1-c1 r2-c2 r2-c3', { notice });
    assert.equal(fixesOf('1 0 0 1\n0 1 1 0')['format two-mode'], 'r1-c1 r1-c4 r2-c2 r2-c3');
  });

  it('names both readings of three rows of three', () => {
    assert.deepEqual(fixesOf('0 2 0\n2 0 1\n0 1 0'), {
      'format matrix': '0-1:2 1-2',
      'format edgelist': '0-2:0 2-0 0-1:0',
    });
    assert.deepEqual(fixesOf('0 1 5\n1 0 3\n2 1 0'), {
      'format edgelist': '0-1:5 1-0:3 2-1:0',
      'format matrix': '0-1 0-2:5 1-0 1-2:3 2-0:2 2-1',
    });
    assert.deepEqual(fixesOf('[[0,2,0],[2,0,1],[0,1,0]]'), {
      'format matrix': '0-1:2 1-2',
      'format json': '0-2:0 2-0 0-1:0',
    });
  });

  it('refuses one that is cut short or ragged', () => {
    assertRefuses(lines(ENTRIES.slice(0, 3)), 1, /4 rows, but the file has 3/);
    assertRefuses(lines(',a,b,c,d', beside('a,b,c,d').slice(0, 3)), 1, /4 rows, but the file has 3/);
    assertRefuses('0 1 0\n1 0\n0 1 0', 2, /3 entries/, { format: 'matrix' });
    assertRefuses(',a,b\na,0,far\nb,2,0', 2, /"far".*not a number/, { format: 'matrix' });
  });
});

describe('JSON dictionaries of neighbours', () => {
  each(
    [
      '{"a": {"b": 4, "c": 9}, "b": {"c": 2}, "c": {"d": 1.5}, "d": {}}',
      '{"a": {"b": {"weight": 4}, "c": {"weight": 9}}, "b": {"c": {"weight": 2}}, "c": {"d": {"weight": 1.5}}}',
      '{"a": {"b": {"0": {"weight": 4}}, "c": {"0": {"weight": 9}}}, "b": {"c": {"weight": 2}}, "c": {"d": {"weight": 1.5}}}',
      '{"a": [["b", 4], ["c", 9]], "b": [["c", 2]], "c": [["d", 1.5]]}',
      '{"graph": {"a": [{"node": "b", "weight": 4}, {"node": "c", "weight": 9}], "b": [{"node": "c", "weight": 2}], "c": [{"node": "d", "weight": 1.5}]}}',
    ],
    (text) => assertReads(text, WEIGHTED),
  );

  it('takes names, numbers and positions', () => {
    assertReads('{"a": ["b", "c"], "b": ["a"], "c": ["a"], "d": []}', 'a-b a-c d', { notice: /both ways/ });
    assertReads('{"1": [2, 3], "2": [3]}', '1-2 1-3 2-3');
    assertReads('[[1, 2], [2], []]', '0-1 0-2 1-2', { notice: /neighbours of a vertex/ });
  });

  it('refuses other documents', () => {
    assertRefuses('{"compilerOptions": {"strict": true}, "include": ["src"]}', 1, /no list of "edges"/);
    assertRefuses('{"source": {"0": 1, "1": 2}, "target": {"0": 2, "1": 0}}', 1, /orient="records"/);
    assertRefuses('{"source": ["a", "b"], "target": ["b", "c"]}', 1, /orient="records"/);
  });
});

describe('a file with a fault or with little to go by', () => {
  it('points at the bad cell of a matrix that has names', () =>
    assertRefuses(',a,b,c\na,0,4,about 9\nb,4,0,2\nc,9,2,0\n', 2, /"about 9"/));

  it('reads lists after a colon, though no neighbour has a line', () =>
    void assertReads(
      'Ann Lee: Big Sky, Red Sea\nBo Ray: Red Sea, Up\n',
      'Ann Lee-Big Sky Ann Lee-Red Sea Bo Ray-Red Sea Bo Ray-Up',
    ));

  it('reads short lists between bars, in which some neighbours have no line', () =>
    void assertReads(
      'San Jose|Ely|Reno\nReno|Las Vegas\nEly|Las Vegas|Yuma\n',
      'San Jose-Ely San Jose-Reno Reno-Las Vegas Ely-Las Vegas Ely-Yuma',
      { notice: /its neighbours/ },
    ));

  it('leaves out the word that a program prints before each vertex', () => {
    assertReads('Vertex 1: 2 3\nVertex 2: 3 4\nVertex 3: 4\n', '1-2 1-3 2-3 2-4 3-4');
    assertReads('Node A: Node B, Node C\nNode B: Node C\n', 'Node A-Node B Node A-Node C Node B-Node C');
  });

  it('takes quoted weights in a dictionary of neighbours, and names a missing one', () => {
    assertReads('{"a": {"b": "2.5"}, "b": {"c": "3"}}', 'a-b:2.5 b-c:3');
    assertRefuses('{"a": {"b": 2},\n"b": {"c": null}}', 2, /weight "null"/);
  });
});
