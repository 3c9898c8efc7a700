import assert from 'node:assert/strict';
import { readGraph } from '../../../src/engine/formats/read';
import { assertGraph, assertReads, assertRefuses, each, fixesOf } from './reading';

const ROADS = 'a-b:4 b-c:2 a-c:9 c-d:1.5';
const NUMBERED = '1-2:4 2-3:2 1-3:9 3-4:1.5';
const EDGES = [
  ['a', 'b', 4],
  ['b', 'c', 2],
  ['a', 'c', 9],
  ['c', 'd', 1.5],
];
/** The roads, with U, V, W and the row's number N filled in. */
const written = (row: string, header?: string) =>
  [header ?? [], EDGES.map(([U, V, W], N) => row.replace(/\b[UVW]\b|N\b/g, (key) => String({ U, V, W, N }[key])))]
    .flat()
    .join('\n');
const numbered = (text: string) => text.replace(/\b[a-d]\b/g, (name) => String(name.charCodeAt(0) - 96));

describe('names with spaces and no quotes', () => {
  each(
    ['New York Boston 215\nBoston Albany 170\n', 'New York Boston 215\nNew York Albany 150\nSan Jose Reno 250\n'],
    (text) => assertRefuses(text, 1, /A name with spaces needs quotes/),
  );
});

describe('a dash or a relation between the ends', () => {
  const rows = [
    'U - V W',
    'U – V W',
    'U-V W',
    'U->V W',
    'U --> V W',
    'U - V: W',
    'U -> V : W',
    'U - V (W)',
    'U-V,W',
    'U,-,V,W',
    'U to V W',
    'U\tpp\tV\tW',
  ];
  each(
    rows.map((row) => written(row)),
    (text) => {
      assertGraph(text, ROADS);
      assertGraph(numbered(text), NUMBERED);
    },
  );

  it('needs no weights, and takes names with spaces', () => {
    for (const text of ['1 - 2\n2 - 3', '1-2\n2-3', '1--2\n2--3']) assertReads(text, '1-2 2-3');
    assertReads('New York - Saint-Denis: 5\nSaint-Denis - Rome: 7', 'New York-Saint-Denis:5 Saint-Denis-Rome:7');
    assertGraph('ann 5 bob\nbob 7 cy\ncy 5 ann', 'ann-bob:5 bob-cy:7 cy-ann:5');
    assertGraph('subject,predicate,object\nann,knows,bob\nbob,likes,cy', 'ann-bob bob-cy');
  });

  it('leaves hyphens in names', () => {
    assertReads('a-1 b-2\nb-2 c-3', 'a-1-b-2 b-2-c-3');
    assertReads('x-ray,gamma\ngamma,x-ray\nbeta-2,gamma', 'x-ray-gamma gamma-x-ray beta-2-gamma');
    assert.deepEqual(fixesOf('a-b 4\nb-c 2'), { 'format dashes': 'a-b:4 b-c:2', 'format edgelist': 'a-b-4 b-c-2' });
  });

  it('reads SIF by its extension or its shape, whatever is said of weights', () => {
    for (const options of [{ fileName: 'g.sif' }, { fileName: 'g.txt' }, { weight: 'none' }]) {
      assertGraph('a pd b\na pd c\nb pd c\nd pd e', 'a-b a-c b-c d-e', options);
      assertGraph('a pp b c\nb pd c\nd', 'a-b a-c b-c d', options);
      assertGraph(
        'Old Town\tis near\tHill\tNew Port\nHill\tis near\tNew Port',
        'Old Town-Hill Old Town-New Port Hill-New Port',
        options,
      );
      assertGraph('101\tpp\t202\n101\tpp\t303\n202\tpp\t303\n404\tpp\t505', '101-202 101-303 202-303 404-505', options);
    }
    assertReads('a 1 b\nb -1 c', 'a-b b-c', { fileName: 'g.sif' });
    assertReads('a b 4\nb c 2', 'a-b:4 b-c:2', { fileName: 'g.sif' });
    assertRefuses('a pp b\nb pp c\nc pp', 3, /no other vertex/, { fileName: 'g.sif' });
  });

  it('gives each reading of a word in third place', () => {
    assert.deepEqual(fixesOf('a b road\nb c rail'), {
      'format adjlist': 'a-b a-road b-c b-rail',
      'ends 1,3': 'a-road b-rail',
      'ends 1,2': 'a-b b-c',
    });
  });
});

describe('the columns that are the ends', () => {
  each(
    [
      written('LN,U,V,W', 'name,bus0,bus1,length'),
      written('LN,U,V,W', 'line,first,second,km'),
      written('N,U,V,W', 'LINK,A,B,km'),
      written('ROAD,U,V,W', ':TYPE,:START_ID(Town),:END_ID(Port),weight:float'),
      written('eN U V W'),
      written('N,U,V,W'),
      written('W U V'),
    ],
    (text) => assertGraph(text, ROADS),
  );

  it('tells an id from an end among numbers, or names both readings', () => {
    assertGraph(numbered(written('N,U,V,W,0,0', 'LINK,A,B,cost,a1,a2')), NUMBERED);
    assert.deepEqual(fixesOf('0 0 1 4\n1 1 2 2\n2 0 2 9'), { 'ends 2,3': '0-1:4 1-2:2 0-2:9', 'ends 1,2': '2-0 1' });
    assert.equal(fixesOf('1 7 8 4\n2 8 9 2\n3 7 9 9\n4 9 6 1.5')['ends 2,3'], '7-8:4 8-9:2 7-9:9 9-6:1.5');
    assertReads('1 2 3\n2 3 4\n3 4 2\n4 5 3\n5 1 2', '1-2:3 2-3:4 3-4:2 4-5:3 5-1:2');
  });

  it('takes the choice of the user, by name or by number', () => {
    const text = written('x,V,N,U,W', 'kind,there,id,here,km');
    for (const ends of ['here,there', 'HERE, There', '4,2', 'here,2']) assertGraph(text, ROADS, { ends });
    assertReads('p,q,r\na,b,c', 'a-c', { ends: 'p,r' });
    assertReads('"x, y",z\na,b', 'b-a', { ends: 'z,x, y' });
    assertReads('[{"x": "a", "y": "b", "weight": 2}]', 'a-b:2', { ends: 'x,y' });
    assert.deepEqual(readGraph(text, { ends: '4,2' }).columns, {
      names: ['kind', 'there', 'id', 'here', 'km'],
      ends: [3, 1],
    });
    for (const ends of ['here', 'here,here', '0,1', '1,6', 'here,yonder'])
      assertRefuses(text, undefined, /two columns.*"kind", "there"/, { ends });
    assertRefuses('graph { a -- b }', 1, /Only the columns of a table/, { ends: '1,2' });
  });

  it('keeps a bipartite table', () => {
    assertGraph('id,user,item\n1,ann,pen\n2,ann,ink\n3,bob,pen', 'ann-pen ann-ink bob-pen');
    assertGraph('user,item,rating,count\nann,pen,1,2\nbob,pen,2,1', 'ann-pen bob-pen');
    assertGraph('Student,Club\nann,chess\nbob,chess\ncy,go', 'ann-chess bob-chess cy-go');
    assert.deepEqual(fixesOf('1 go 2\n2 go 3'), { 'ends 1,2': '1-go:2 2-go:3', 'ends 1,3': '1-2 2-3' });
    assertGraph('id,parent\n2,1\n3,1\n4,2', '2-1 3-1 4-2');
  });
});

describe('what is not a graph', () => {
  each(
    [
      'Id,Label\n1,Ann\n2,Bob',
      'id,name,group\nn1,Ann,1\nn2,Bob,1',
      'name,age\nAnn,31\nBob,45',
      'city;population\nOslo;7\nRome;28',
      'personId:ID,name,:LABEL\np1,Ann,Person\np2,Bob,Person',
    ],
    (text) => assertRefuses(text, 2, /table of vertices.*--ends/),
  );
  each(
    [
      'x,y\n0.5,1.5\n2.5,3',
      'id,x,y\n1,2,3\n2,3,1\n3,1,2',
      'name,lat,lon\nOslo,59.9,10.7\nRome,41.9,12.5',
      'x1,y1,x2,y2\n0.5,1,2,3\n7.5,4,5,6',
    ],
    (text) => assertRefuses(text, 2, /table of points/),
  );
  each(['0.5 1.5\n2.5 3.25', '1 565.0 575.0\n2 25.0 185.0', 'Oslo,59.9,10.7\nRome,41.9,12.5'], (text) =>
    assertRefuses(text, 1, /table of points/),
  );
  each(
    [
      '# Shopping\n\n- milk\n- eggs\n- bread',
      '* milk\n* brown eggs',
      '1. milk\n2. eggs',
      '- [ ] milk\n- [x] eggs',
      'Dear all,\nthe graph is done.\nWe will meet again on Monday.',
      'It rained, and we stayed in.\nThen it stopped, so we went out.',
    ],
    (text) => assertRefuses(text, 1, /not like a graph/),
  );

  it('says so where it may not be one', () => {
    assertReads('buy milk\ncall mum\nfix bike', 'buy-milk call-mum fix-bike', { notice: /no name occurs twice/ });
    assertReads('apples 3\npears 3\nplums 5', 'apples-3 pears-3 plums-5', { notice: /vertices and their values/ });
    assertReads('1.1 1.2\n1.2 2.1\n2.1 1.1', '1.1-1.2 1.2-2.1 2.1-1.1', { notice: /coordinates/ });
    assertRefuses('# Notes\nbuy milk and tea\ncall mum', 1, /not like a graph/, { fileName: 'notes.md' });
  });
});

describe('the name of the weight', () => {
  each(['Distance (km)', 'length_m', 'weight:float', 'edgeWeight', 'Cost [EUR]', 'total_cost', 'weights'], (name) =>
    assertReads(written('U,V,RN,W', `From,To,Road,${name}`), ROADS),
  );

  it('is pointed out where it may be one', () => {
    assert.deepEqual(fixesOf('graph { a -- b [len=2.5] }'), { 'weight none': 'a-b', 'weight len': 'a-b:2.5' });
    assertReads('from,to,year,cost_center\na,b,2020,7', 'a-b', { notice: /weighs 1.*--weight cost_center/ });
    assert.deepEqual(fixesOf('from,to,cost_eur,length_m\na,b,3,7'), {
      'weight length_m': 'a-b:7',
      'weight cost_eur': 'a-b:3',
    });
  });
});

describe('names that begin like a comment', () => {
  it('gives both readings', () => {
    for (const mark of [' ', ',']) {
      const fixes = fixesOf('ann bob 2\n#rain ann 3\n# a remark\nbob cy 1'.replace(/(?<=\w) (?!remark)/g, mark));
      assert.deepEqual(fixes, {
        'hashtags comments': 'ann-bob:2 bob-cy',
        'hashtags names': 'ann-bob:2 #rain-ann:3 bob-cy',
      });
    }
    assertReads('ann #rain 2\n#rain #wind 3', 'ann-#rain:2 #rain-#wind:3', {
      notice: /as a name.*--hashtags comments/,
    });
  });

  it('is silent on real comments', () => {
    assertReads('#my roads\na b\n#more of them below\nb c #near', 'a-b b-c');
    assertReads('#from to km\na b 2', 'a-b:2');
  });
});

describe("Python's tuples", () => {
  const rows = ["('U', 'V', W)", '(U,V,W),', "('U', 'V', {'weight': W})", "('U', 'V'): W", '("U", "V") W'];
  each(
    [
      ...rows.map((row) => written(row)),
      `edges = [${written("('U', 'V', np.float64(W)),")}]`,
      `[${written('(U, V, W)').replaceAll('\n', ', ')}]`,
    ],
    (text) => assertReads(text, ROADS),
  );

  it('are names where a line has two', () => {
    for (const text of [
      '(0, 0) (0, 1) 2',
      "(0, 0) (0, 1) {'weight': 2}",
      '(0, 0),(0, 1),2',
      '(0, 0)\t(0, 1)\t2',
      '((0, 0), (0, 1), 2)',
    ])
      assertReads(text, '(0, 0)-(0, 1):2');
    assertRefuses('(1, 2)\n(2, 3', 2, /cut short/);
  });
});

describe('Markdown tables and JSON Lines', () => {
  each(
    [
      `# Roads\n\nSome words, first.\n\n${written('| U | V | W |', '| From | To | Distance (km) |\n|:--|---|--:|')}\n\nAnd more | after.`,
      written('**U** | `V` | W', 'one | other | km\n--- | --- | ---'),
      written('{"source": "U", "target": "V", "weight": W}'),
      written('["U", "V", W]'),
    ],
    (text) => assertReads(text, ROADS),
  );

  it('give the line of a fault', () => {
    assertRefuses('| from | to | km |\n|-|-|-|\n| a | b | 2 |\n| b | c | far |', 4, /"far"/);
    assertRefuses('{"from": 1, "to": 2}\n{"from": 2, "to": 3}\n{"from": 3, "to"', 3, /not valid JSON/);
    assertRefuses('{"from": 1, "to": 2}\n{"from": 2}', 2, /needs a "source"/);
    assertReads('{"from": 1, "to": 2}', '1-2', { fileName: 'g.jsonl' });
  });
});

describe('formats that are not read', () => {
  const samples = {
    Mermaid: [
      'graph LR\n  a --- b',
      '%% a note\nflowchart TD\n  a --> b',
      '# Roads\n\n```mermaid\ngraph LR\n a --> b\n```',
    ],
    GDF: ['nodedef>name VARCHAR\na\nb\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b'],
    LGL: ['# a\nb 4\nc 9\n# b\nc 2', '# 1\n2\n3\n# 2\n3'],
    'UCINET DL': ['DL\nN=2\nDATA:\n0 1\n1 0', 'dl n=3 format=edgelist1\ndata:\n1 2'],
    TNTP: ['<NUMBER OF ZONES> 2\n<END OF METADATA>\n\n~ init_node term_node ;\n1 2 ;'],
    XGMML: ['<?xml version="1.0"?>\n<graph label="g"><node id="1"/></graph>'],
    graph6: ['>>graph6<<DQc', 'DQc\n', ':Fa@x^'],
    GeoJSON: ['{"type": "FeatureCollection", "features": []}'],
    multiline: ["# GMT\na 2\nb {'weight': 4}\nc {}\nb 1\nc {}\nc 0", '1 2\n2\n3\n2 0\n3 0'],
  };
  for (const [name, texts] of Object.entries(samples)) {
    it(`names ${name}`, () =>
      texts.forEach((text) => assertRefuses(text, 1, new RegExp(`${name}.*which is not read\\. .{30}`))));
  }

  it('leaves edge lists that are a little like them', () => {
    assertReads('# 1\n1 2\n1 3\n# 2\n2 3', '1-2 1-3 2-3');
    assertReads('dl ml\nml ai', 'dl-ml ml-ai');
    assertReads('a --> b\nb --> c', 'a-b b-c');
  });
});
