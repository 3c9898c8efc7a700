import assert from 'node:assert/strict';
import { readGraph } from '../../../src/engine/formats/read';
import { assertGraph, assertReads, assertRefuses } from './reading';

const cities = (type: string, ...points: string[]) =>
  `NAME : t\nCOMMENT : a, b\nDIMENSION: ${points.length}\nEDGE_WEIGHT_TYPE : ${type}\nNODE_COORD_SECTION\n` +
  points.map((point, i) => `${i + 1} ${point}\n`).join('');
const explicit = (format: string, entries: string) =>
  `TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${format} \nEDGE_WEIGHT_SECTION\n${entries}\nEOF\n`;

describe('TSPLIB', () => {
  it('rounds each kind of distance in its own way', () => {
    const distances = [
      ['EUC_2D', '1.5 2', 3],
      ['EUC_2D', '1 1', 1],
      ['CEIL_2D', '1 1', 2],
      ['MAN_2D', '1.3 -1.3', 3],
      ['MAX_2D', '1.4 -2.5', 3],
      ['ATT', '10 0', 4],
      ['ATT', '30 10', 10],
    ] as const;
    for (const [type, point, distance] of distances)
      assert.deepEqual([...readGraph(cities(type, '0 0', point)).graph.weights], [distance], type);
    assertReads(cities('EUC_3D', '0 0 0', '2 3 6e0'), '1-2:7');
    // A degree of a great circle is 111.32 km, and 0.30 is half of one.
    assertReads(cities('GEO', '0 0', '1.00 0', '-0.30 0'), '1-2:112 1-3:56 2-3:167');
    assertReads(cities('GEO', '0 0', '0 0.59'), '1-2:110');
  });

  it('joins every two cities, even in one place, and draws them where they are', () => {
    const file = assertReads(`${cities('EUC_2D', '0 0', '3 4', '3 4')}EOF`, '1-2:5 1-3:5 2-3:0');
    assert.deepEqual([...(file.coordinates ?? [])], [0, 0, 3, -4, 3, -4]);
  });

  it('reads a matrix in every order', () => {
    const formats = {
      FULL_MATRIX: '9 4 0\n4 9 2 0\n2 9',
      ...{ UPPER_ROW: '4 0 2', LOWER_COL: '4 0 2', LOWER_ROW: '4 0 2', UPPER_COL: '4 0 2' },
      ...{ UPPER_DIAG_ROW: '0 4 0 0 2 0', LOWER_DIAG_COL: '0 4 0 0 2 0' },
      ...{ LOWER_DIAG_ROW: '0 4 0 0 2 0', UPPER_DIAG_COL: '0 4 0 0 2 0' },
    };
    for (const [format, entries] of Object.entries(formats)) {
      const isLower = /LOWER.*ROW|UPPER.*COL/.test(format);
      assertGraph(explicit(format, entries), isLower ? '2-1:4 3-1:0 3-2:2' : '1-2:4 1-3:0 2-3:2');
    }
  });

  it('reads the edges of a graph that is not complete', () => {
    const top = 'NAME: h\nTYPE: HCP\nDIMENSION: 4\nEDGE_DATA_FORMAT: ';
    assertReads(`${top}EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3\n-1\nEOF`, '1-2 1-3 4');
    assertReads(`${top}ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n-1\nEOF`, '1-2 1-3 4');
    assertRefuses(`${top}EDGE_LIST\nEDGE_DATA_SECTION\n1 2`, 6, /cut short/);
  });

  it('refuses what it cannot account for', () => {
    assertRefuses(cities('EUC_2D', '0 0', '1 1').replace('2\n', '3\n'), 3, /3 cities, but the file has 2/);
    assertRefuses(cities('EUC_2D', '0 0', '1 far'), 7, /a coordinate/);
    assertRefuses(cities('EUC_2D', '0 0', '1 1 1'), 7, /end of the line/);
    assertRefuses(cities('XRAY1', '0 0 0', '1 1 1'), 4, /"XRAY1" are not read/);
    assertRefuses(explicit('UPPER_ROW', '4 0'), 5, /3 entries, but the file has 2/);
    assertRefuses('NAME: t\nTYPE: TOUR\nDIMENSION: 2\nTOUR_SECTION\n1\n2\n-1', 7, /a tour/);
    assertRefuses(cities('EUC_2D', ...Array(4473).fill('0 0')), 3, /4,473 cities have 10,001,628 edges/);
  });
});

describe('SteinLib', () => {
  const graph = 'Section Graph\nNodes 3\nArcs 1\nA 1 2 5\nEnd\n';

  it('skips all but the graph, and says that terminals do not count', () => {
    const text = `33D32945 STP File\nSECTION Comment\nRemark "it's\nEND\n${graph}SECTION Terminals\nTerminals 1\nT 1\nEND\nEOF`;
    assertReads(text, '1-2:5 3', { notice: /terminals/ });
    assertReads(`${graph}SECTION Tree Decomposition\ns td 1 2 3\nb 1 1 2\nEND`, '1-2:5 3', { fileName: 'g.gr' });
  });

  it('holds the file to its counts', () => {
    assertRefuses(graph.replace('Arcs 1', 'Arcs 2'), 3, /2 edges, but the file has 1/);
    assertRefuses(graph.replace('A 1 2', 'A 1 4'), 4, /outside the declared range/);
  });
});
