// Tables as people and their programs write them: what surrounds the body, and what each column is for.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { ReadError } from '../../../src/engine/formats/graph-file';
import { readGraph } from '../../../src/engine/formats/read';
import { looksLikeGraph } from '../../../src/engine/formats/sniff';
import { knownTable } from '../../support/known-tables';
import { assertGraph, assertReads, assertRefuses, fixesOf } from './reading';

describe('everyday tables', () => {
  it('are read as meant, but for at most 1 in 500, and none is misread in silence', () => {
    const wrong = [];
    for (let seed = 1; seed <= 2000; seed++) {
      const { text, fileName, edges, isWeightOffered } = knownTable(seed);
      try {
        const { notices } = readGraph(text, { fileName });
        const offer = isWeightOffered ? notices.find(({ message }) => /weighs 1/.test(message)) : undefined;
        const { names, sources, targets, weights } = readGraph(text, { fileName, ...offer?.fixes?.[1].options }).graph;
        const read = Array.from(sources, (u, e) => [names[u], names[targets[e]], weights[e]]);
        if (isDeepStrictEqual(read, edges)) continue;
        assert.ok(notices.length > 0, text);
      } catch (error) {
        if (!(error instanceof ReadError)) throw error;
      }
      wrong.push(text);
    }
    assert.ok(wrong.length <= 4, wrong.join('\n'));
  });

  it('may have any title', () => {
    const notice = /Skipped 1 line of title/;
    assertReads('Survey 3\n\nfrom,to,cost\nA,B,35\nA,C,43\n', 'A-B:35 A-C:43', { notice });
    assertReads('Pipes, 2031\n\nStart\tEnd\tMinutes\n1\t2\t12\n1\t3\t40\n', '1-2:12 1-3:40', { notice });
    assertReads('Road network 2031\n1 2 5\n1 3 6\n', '1-2:5 1-3:6', { notice });
    assertReads('Road network 2031\na b 5\na c 6\n', 'Road-network:2031 a-b:5 a-c:6', { notice: /as a header/ });
    const far = `source sink 9\n${Array.from({ length: 60 }, (_, i) => `${i} ${i + 1} 2\n`).join('')}sink 0 3\n`;
    assert.equal(readGraph(far).graph.sources.length, 62);
  });

  it('may have units, a fence or a footer, each of which is mentioned', () => {
    const table = 'from,to,cost\na,b,2\nb,c,3\n';
    for (const footer of ['Total,,5', '(2 rows)', '\nSource: the survey', 'Total,,5\n\nAll of it is a guess.'])
      assertReads(`${table}${footer}\n`, 'a-b:2 b-c:3', { notice: /Skipped the footer/ });
    assertReads(`Here it is:\n\`\`\`csv\n${table}\`\`\`\nTell me if you need more, please.`, 'a-b:2 b-c:3', {
      notice: /footer.*2 lines of title/s,
    });
    assertReads('from,to,cost\n,,km\na,b,2\nb,c,3', 'a-b:2 b-c:3', { notice: /row of units/ });
  });

  it('lose no edge to a footer', () => {
    assertGraph('a total\ntotal 5', 'a-total total-5');
    assertGraph('a "b c" 1\nSum 10 4', 'a-b c Sum-10:4');
    assertGraph('source,target,weight,depth\na,b,2,\ntotal,,,1', 'a-b:2 total');
    assertRefuses('a,b,1\nb,c,2\n\nc', 4, /two vertices/);
    assertRefuses('a b 1\nb c 2\n\nc d', 4, /weight .*is missing/);
  });

  it('may number their rows, with or without a name for that column', () => {
    assertGraph('\tu\tv\tw\n0\t1\t2\t11\n1\t2\t3\t36\n2\t3\t1\t57', '1-2:11 2-3:36 3-1:57');
    assertGraph('"V1" "V2"\n"1" 10 11\n"2" 11 12\n"3" 10 12', '10-11 11-12 10-12');
    assertReads('from\tto\n1\tp\tq\n2\tq\tr', 'p-q q-r', { notice: /row names/ });
    assertGraph('node1 node2\n1 2 5\n2 3 4\n3 4 2', '1-2:5 2-3:4 3-4:2');
  });

  it('offer the likely weights, best first, and point at a bad cell in one', () => {
    const trips = 'from,to,line,stops,time,trip_id\na,b,1,2,30,7\nb,c,1,3,40,8';
    assert.deepEqual(Object.keys(fixesOf(trips)), ['weight none', 'weight time', 'weight stops']);
    const slip = 'from,to,km,owner\na,b,4,x\nb,c,l2,y\na,c,2,x';
    const { notices, weightChoices } = assertReads(slip, 'a-b b-c a-c', { notice: /"l2" in "km" is not a number/ });
    assert.deepEqual([notices[0].line, weightChoices], [3, ['km', 'none']]);
    assertRefuses(slip, 3, /"l2" in "km"/, { weight: 'km' });
  });

  it('keep vertices that are listed among the edges, or under any key', () => {
    assertGraph('_id,name,_start,_end\n1,A,,\n2,B,,\n3,C,,\n,,1,2', '1-2 3');
    for (const list of ['"elements": [{"label": "a"}, {"label": "b"}, {"label": "c"}]', '"towns": ["a", "b", "c"]'])
      assertReads(`{${list}, "connections": [{"from": "a", "to": "b"}]}`, 'a-b c', { notice: /as the vertices/ });
    assertReads('{"tags": ["a", "x"], "edges": [["a", "b"]]}', 'a-b');
  });

  it('take a negative cost beside a reverse_cost for a closed road', () => {
    const roads = 'source,target,cost,reverse_cost\na,b,4,4\nb,c,-1,7\nc,d,-1,-1';
    assertReads(roads, 'a-b:4 b-c:7 d', { notice: /closes a road/ });
  });

  it('get a notice for a number that a program has shortened', () => {
    assertReads('from,to\n7,100000\n1e+05,8', '7-100000 1e+05-8', { notice: /"100000" and "1e\+05" look alike/ });
    assertReads('from,to\n7,8\n1e+05,8', '7-8 1e+05-8', { notice: /"1e\+05" stands among whole numbers/ });
  });

  it('are not taken for an edge in each row when they are laid out otherwise', () => {
    assertRefuses('0,1,1,2,3\n1,2,3,3,4', 1, /two rows/);
    assertRefuses('SUID,interaction,name\n7,pp,A (pp) B\n8,pp,B (pp) C', 2, /Cytoscape/);
    assertReads('a;b;1.5\nb;c;2;d;3\nc;d;4;e;5', 'a-b:1.5 b-c:2 b-d:3 c-d:4 c-e:5', { notice: /its neighbours/ });
    assertGraph('Start;End\nPorto, Foz;Bern\nSt. Ann;Bern', 'Porto, Foz-Bern St. Ann-Bern');
    assertGraph('a,b,2,road,5\nb,c,3,rail,6\nc,a,4,road,7', 'a-b b-c c-a');
    assertGraph('2031-01-01,red,A,B\n2031-01-02,blue,B,C\n2031-01-03,red,C,A\n2031-01-04,blue,C,D', 'A-B B-C C-A C-D');
  });

  it('have a bad cell marked, and not its whole line', () => {
    const [notice] = readGraph('from,to,line,km\na,b,U1,3\nb,c,U2,far\nc,d,U1,4\n').notices;
    assert.deepEqual([notice.line, notice.cell], [3, { column: 8, length: 3 }]);
  });

  it('say that an edge was taken for a comment, although its ends are named like columns', () => {
    for (const text of ['a,b,1\n#n1,n2,3\nb,c,2\n', 'a b 1\n#n1 n2 3\nb c 2\n'])
      assert.match(readGraph(text).notices[0].message, /as a comment/);
  });

  it('may join names to numbers that recur, with a notice', () => {
    const { graph, notices } = readGraph('who;whom\nx;7\ns;7\n');
    assert.deepEqual(graph.names, ['x', '7', 's']);
    assert.match(notices.at(-1)?.message ?? '', /may be vertices and their values/);
  });

  it('are not refused for a diagram that stands beside them', () => {
    const diagram = '```mermaid\ngraph TD\na --> b\n```\n';
    assert.equal(readGraph(`| from | to |\n|---|---|\n| a | b |\n\n${diagram}`).format, 'markdown');
    assert.throws(() => readGraph(`Notes\n\n${diagram}`), /Mermaid/);
  });

  it('get no notice if they are clean', () => {
    assertReads('0 5 100\n1 7 137\n2 9 174\n3 0 111\n4 2 148', '0-5:100 1-7:137 2-9:174 3-0:111 4-2:148');
    assertReads('~id,~start_node_id,~end_node_id,~relationship_type\n9,1,2,KNOWS\n10,2,3,KNOWS', '1-2 2-3');
    assertReads('#node1\tnode2\tscore\na\tb\t2\nb\tc\t3', 'a-b:2 b-c:3');
  });

  it('get links in the editor under column names of their own, if their rows join up', () => {
    assert.ok(
      looksLikeGraph('Station,Neighbour,Time,Line\nOslo,Bern,3,red\nBern,Riga,4,red\nRiga,Oslo,5,blue', 'a.csv'),
    );
    assert.ok(looksLikeGraph('mentor,student\nAda,Bo\nBo,Cy\nAda,Di\nDi,Cy\nCy,Ed\nEd,Flo', 'a.csv'));
    assert.ok(!looksLikeGraph('home,away,crowd\n1,1,500\n2,1,700\n0,2,650\n1,0,300', 'a.csv'));
    assert.ok(!looksLikeGraph('name,city\nAda,Oslo\nBo,Oslo\nCy,Bern', 'a.csv'));
  });
});
