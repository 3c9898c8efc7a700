import assert from 'node:assert/strict';
import { assertReads, assertRefuses, slices } from './reading';

describe('edge lists', () => {
  it('skips comments and takes quotes, arrows and any spacing', () => {
    assertReads('% one\n// two\na b 2 # three\n\n  b\t c\u00a0 3  \n', 'a-b:2 b-c:3');
    assertReads(
      `"New York" 'San Jose' 2\n's-Hertogenbosch O'Fallon 3`,
      "New York-San Jose:2 's-Hertogenbosch-O'Fallon:3",
    );
    assertReads('1 -> 2;\n2 -- 3;', '1-2 2-3');
    assertReads('a\t\tb\t2\nlong\tb 3', 'a-b:2 long-b:3');
  });

  it('reads the dictionaries of networkx', () => {
    const text = `a b {'tags': ['x, y', {'weight': 9}], "weight":np.float64(2.5)} # note\nb c {}`;
    assertReads(text, 'a-b:2.5 b-c', { notice: /not given: 1 of 2/ });
    assertReads("a,b,{'colour': 'red', 'weight': 3}", 'a-b:3');
    assertRefuses("a b {'weight': 1}\nb c {'weight': 3", 2, /not a whole dictionary/);
    assertRefuses("a b {'weight': nan}", 1, /not a finite number/);
  });

  it('knows the comments of KONECT and SNAP', () => {
    assertReads('% sym weighted\n3 1 5 1000\n1 2 7 1001', '3-1:5 1-2:7');
    assertReads('% sym unweighted\n3 1\n1 2', '3-1 1-2');
    assertReads('% bip unweighted\n1 1\n1 2', 'L1-R1 L1-R2', { notice: /bipartite/ });
    assertReads('# FromNodeId\tToNodeId\tTime\tWeight\n1\t2\t1000\t5', '1-2:5');
  });

  it('does not guess the weight among four columns', () => {
    assertReads('a b 5 6', 'a-b', { notice: /--weight "column 3"/ });
    assertReads('a b 5 6', 'a-b:6', { weight: '4' });
  });

  it('refuses lines that differ from the rest', () => {
    assertRefuses('a b 1\nb c\nc d 2', 2, /missing.*--weight none/);
    assertRefuses('1 2\n2 3 5\n3 4 6', 1, /missing/);
    assertRefuses('a b\nb c 2\nc d', 2, /3 fields where 2/);
    assertReads('a b\nb c 2\nc d', 'a-b b-c c-d', { weight: 'none' });
    assertRefuses('a b\nb c\nc', 3, /two vertices/);
    assertRefuses('a b 1\nb New York 2\nb c 3', 2, /needs quotes/);
    assertRefuses('New York Boston 5\nLos Angeles Denver 3', 1, /"Boston".*not a number/);
    assertRefuses('a b 1\n"b c 2', 2, /quote/);
    assertRefuses('[0, 0] [0, 1] {}', 1, /brackets/);
  });
});

describe('a header of counts', () => {
  it('declares vertices from 0 or from 1', () => {
    assertReads('4 2\n0 1 5\n1 2 6', '0-1:5 1-2:6 3');
    assertReads('4 2\n1 2 5\n2 4 6', '1-2:5 2-4:6 3');
    assertReads('3\n1\n0 2 .5', '0-2:0.5 1');
    assertReads('3 1\n1 2 5', '1-2:5 3', { notice: /from 0 or from 1/ });
    assertReads('3\n1 2\n2 3', '1-2 2-3', { notice: /number of vertices/ });
    assertReads('3 1\nA B 5', 'A-B:5 unnamed 1', { notice: /1 isolated vertex/ });
  });

  it('allows a graph with no edges', () => {
    assertReads('1 0', '1', { notice: /1 vertex and 0 edges/ });
    assertReads('2\n0', '0 1');
  });

  it('says how it read a line that could be an edge, and can be overruled', () => {
    assertReads('4 2\n0 1\n1 2', '0-1 1-2 3', { notice: /as a header.*--format edgelist-no-header/ });
    assertReads('4 2\n0 1\n1 2', '4-2 0-1 1-2', { format: 'edgelist-no-header' });
    assertReads('4 3\n0 1\n1 2', '4-3 0-1 1-2', { notice: /as an edge.*--format edgelist-header/ });
    assertRefuses('4 3\n0 1\n1 2', 1, /declares 3 edges, but the file has 2/, { format: 'edgelist-header' });
    assertReads('1 2\n2 3\n3 1', '1-2 2-3 3-1');
    assertReads('4 4 1\n1 2 1\n2 3 1\n3 4 1\n4 1 1', '1-2 2-3 3-4 4-1', { notice: /"4 4 1" as an edge/ });
    assertReads('4 1 1\n1 2 5', '1-2:5', { format: 'edgelist-header' });
  });

  it('holds the file to the counts', () => {
    assertRefuses('3 3\n0 1 5\n1 2 6', 1, /declares 3 edges, but the file has 2\. It may be cut short/);
    assertRefuses('3\n1\n0 1 5\n1 2 6', 1, /declares 1 edge, but the file has 2/);
    assertRefuses('3 2\n0 1 5\n1 3 6', 3, /"3" is outside the declared range, 0 to 2/);
    assertRefuses('2 2\nA B 5\nB C 6', 1, /declares 2 vertices, but the file has 3/);
    const path = Array.from({ length: 30 }, (_, i) => `${i} ${i + 1}`).join('\n');
    assertRefuses(`50 80\n${path}`, 1, /cut short.*edgelist-no-header/);
    assertRefuses(`29 30\n${path}`, 30, /outside the declared range/);
  });
});

describe('CSV', () => {
  const ROADS = 'New York-Zürich:1.5 Zürich-東京:2250';

  it('gives the same graph as people save it', () => {
    for (const text of [
      'New York,Zürich,1.5\nZürich,東京,2250',
      'Source,TARGET,Weight,\r\n\r\nNew York,Zürich,1.5,\n,,,\rZürich,東京,2250,',
      'source;target;weight\nNew York;Zürich;1,5\nZürich;東京;2.250',
      'u|v|w\nNew York|Zürich|1.5\nZürich|東京|2 250',
      '"node1", "node2", "km"\n"New York", "Zürich", 1.5\n Zürich , 東京 , "2,250"',
      'km\tto\tfrom\n1.5\tZürich\tNew York\n2250\t東京\tZürich',
      ',source_id,target_id,km\n0,New York,Zürich,1.5\n1,Zürich,東京,2250',
      'Id,Source,Target,Type,Weight\n7,New York,Zürich,Directed,1.5\n8,Zürich,東京,Directed,2250',
      '# source,target,weight\nNew York,Zürich,1.5\n# a remark, and more\nZürich,東京,2250',
      '"from" "to" "km"\n"1" "New York" "Zürich" 1.5\n"2" "Zürich" "東京" 2250',
    ]) {
      assertReads(text, ROADS);
    }
  });

  it('skips titles and repeated headers, and says so', () => {
    const rows = 'New York,Zürich,1.5\nZürich,東京,2250';
    assertReads(`Roads,,\nExported,2031-01-02\n\nfrom,to,km\n${rows}`, ROADS, { notice: /2 lines of title/ });
    assertReads(`sep=,\n${rows}`, ROADS, { notice: /title/ });
    assertReads(`from,to,km\n${rows.replace('\n', '\nfrom,to,km\n')}`, ROADS, { notice: /repeat the header/ });
    assertReads('Roads from Oslo to Rome\nfrom to km\na b 2\nb c 3', 'a-b:2 b-c:3', { notice: /1 line of title/ });
    assertReads('Roads of the north, 2031\na b 1\nb c 2', 'a-b b-c:2', { notice: /title/ });
  });

  it('tells a header from an edge, says when it is unsure, and can be overruled', () => {
    assertReads('u,v\nv,w', 'u-v v-w');
    assertReads('node1,node2\nnode2,node3', 'node1-node2 node2-node3');
    assertReads('u,v\na,b', 'a-b', { notice: /as a header.*--format csv-no-header/ });
    assertReads('hero\tcomic\nThor\tTales 1\nHulk\tTales 1', 'Thor-Tales 1 Hulk-Tales 1', { notice: /as a header/ });
    assertReads('Von;Nach;Länge\nUlm;Bonn;3,5', 'Ulm-Bonn:3.5', { notice: /as a header/ });
    assertReads('Ann,Bob\nCy,Dan\nDan,Eve', 'Ann-Bob Cy-Dan Dan-Eve', { notice: /as an edge.*--format csv-header/ });
    assertReads('Ann,Bob\nCy,Dan', 'Cy-Dan', { format: 'csv-header' });
    assertReads('from,to\na,b', 'from-to a-b', { format: 'csv-no-header' });
    assertReads('0,1,2\na,b,3', 'a-b:3');
  });

  it('says which columns it took where the names leave doubt', () => {
    const text = 'start_time,end_time,start_station,end_station\n9:00,9:30,Quay,Park';
    assertReads(text, 'Quay-Park', { notice: /Took "start_station" and "end_station"/ });
    assertReads('source,target,kind\na,b,friend', 'a-b');
    assertReads('source,target,strength\na,b,high', 'a-b', { notice: /"strength" holds no numbers/ });
  });

  it('says how it read a number that could mean two things', () => {
    assertReads('a\tb\t1,234', 'a-b:1234', { notice: /Read "1,234" as 1234/ });
    assertReads('a;b;1,234', 'a-b:1.234', { notice: /Read "1,234" as 1.234/ });
    assertReads('a;b;1.234', 'a-b:1.234', { notice: /Read "1.234" as 1.234/ });
    assertReads('a b 1,234\nb c 0,5', 'a-b:1.234 b-c:0.5');
    assertRefuses('a;b;1,5\nb;c;2.5', 2, /not written like the other weights/);
  });

  it('keeps the place of a row after quoted separators, quotes and line breaks', () => {
    const text = 'from,to\r\n"a,""b""\r\nc",d\r\nd, "e, f"\r\n';
    const file = assertReads(text, 'a,"b"\r\nc-d d-e, f');
    assert.deepEqual(slices(text, file.vertexSpans), ['"a,""b""\r\nc"', 'd', '"e, f"']);
  });

  it('tells hashtags from comments', () => {
    assertReads('from,to\n#a,#b', '#a-#b');
    assertReads('from,to\na,b\n#b,c\nc,d', 'a-b c-d', { notice: /each like it, as a comment/ });
  });

  it('refuses a bad row at its line', () => {
    const top = 'source,target,weight\na,b,1\n';
    assertRefuses(`${top}b,c,`, 3, /weight is missing/);
    assertRefuses(`${top}b,c,n/a`, 3, /"n\/a" is not a number/);
    assertRefuses(`${top}b`, 3, /two vertices/);
    assertRefuses(`${top}Total,,1\nb,c,2`, 3, /two vertices/);
    assertRefuses(`${top}b,c,1,5`, 3, /4 fields where 3/);
    assertRefuses(`${top}b,"c,1\nc,d,2`, 3, /quote/);
    assertRefuses('a,b,heavy\nb,c,2', 1, /"heavy"/);
  });
});
