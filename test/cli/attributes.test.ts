// Direction and attributes, from a file to a result: held, stored and exported.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT, useCommandLine } from '../support/cli';
import { sourceWith } from '../support/programs';

const XML = (edges: string, kind: string) => `<graphml>
<key id="d0" for="node" attr.name="age" attr.type="int"/><key id="d1" for="edge" attr.name="year" attr.type="int"/>
<graph edgedefault="${kind}"><node id="a"><data key="d0">30</data></node><node id="b"/><node id="c"><data key="d0">5</data></node>
${edges}</graph></graphml>`;
const XML_EDGES = '<edge source="a" target="b"><data key="d1">1999</data></edge><edge source="c" target="b"/>';

/** Each has the arcs a → b and c → b. Where it can, it has the ages 30 of a and 5 of c, and the year 1999 of a → b. */
const DECLARED = {
  'g.dot': 'digraph { a [age=30]; b; c [age=5]; a -> b [year=1999]; c -> b }',
  'g.graphml': XML(XML_EDGES, 'directed'),
  'g.gml': `graph [ directed 1 node [ id "a" age 30 ] node [ id "b" ] node [ id "c" age 5 ]
    edge [ source "a" target "b" year 1999 ] edge [ source "c" target "b" ] ]`,
  'g.json': JSON.stringify({
    directed: true,
    nodes: [{ id: 'a', age: 30 }, { id: 'b' }, { id: 'c', age: 5 }],
    links: [
      { source: 'a', target: 'b', year: 1999 },
      { source: 'c', target: 'b' },
    ],
  }),
  'g.gexf': `<gexf><graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="age" type="integer"/></attributes>
    <attributes class="edge"><attribute id="0" title="year" type="integer"/></attributes>
    <nodes><node id="a"><attvalues><attvalue for="0" value="30"/></attvalues></node><node id="b"/>
    <node id="c"><attvalues><attvalue for="0" value="5"/></attvalues></node></nodes>
    <edges><edge source="a" target="b"><attvalues><attvalue for="0" value="1999"/></attvalues></edge><edge source="c" target="b"/></edges>
    </graph></gexf>`,
  'g.net': '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n1 2\n3 2\n',
};

const PEOPLE = 'name,age,club\nloner,70,Chess\nc,5,Officer\nb,,Chess\na,30,Officer\n';

describe('direction and attributes', () => {
  const { call, spawned, json, file, read, fails } = useCommandLine();
  const hops = async (...args: string[]) =>
    (await json('run', 'bfs', ...args)).result.vertices.map((each) => each.hops);
  const own = (body: string) => file('own.oblivious.ts', sourceWith(body));
  const rows = async (body: string, ...args: string[]) => (await json('run', own(body), ...args)).result.rows;
  let uploads = 0;
  const stored = async (...args: string[]) => {
    const to = `${uploads++}.ograph`;
    const { status, stderr } = await call('upload', ...args, '--store', 'file:server', '--to', to);
    assert.equal(status, 0, stderr);
    return to;
  };

  for (const [name, text] of Object.entries(DECLARED)) {
    it(`come from ${name}, held and stored`, async () => {
      file(name, text);
      assert.deepEqual(
        [await hops(name), await hops(name, '--undirected')],
        [
          [0, 1, null],
          [0, 1, 2],
        ],
      );
      const graph = await stored(name, '--directed');
      assert.deepEqual(
        [await hops(graph), await hops(await stored(name))],
        [
          [0, 1, null],
          [0, 1, 2],
        ],
      );
      for (const each of name === 'g.net' ? [] : [name, graph]) {
        assert.deepEqual(await rows('return context.vertexRows("age");', each), [{ age: 30 }, { age: -1 }, { age: 5 }]);
        assert.deepEqual(await rows('return context.edgeRows("year");', each), [{ year: 1999 }, { year: -1 }]);
      }
    });
  }

  it('leave a user’s algorithm undirected, with a notice, unless it or the user says otherwise', async () => {
    const graph = file('g.dot', DECLARED['g.dot']);
    const source = sourceWith('return Number(context.directed);');
    const ask = async (text: string, ...args: string[]) => {
      const { stdout, stderr } = await call('run', file('own.oblivious.ts', text), graph, '--json', ...args);
      return [JSON.parse(stdout).result.value, /has arcs/.test(stderr)];
    };
    assert.deepEqual(await ask(source), [0, true]);
    assert.deepEqual(await ask(source, '--undirected'), [0, false]);
    assert.deepEqual(await ask(source, '--directed'), [1, false]);
    assert.deepEqual(await ask(`${source}export const usesDirection = true;`), [1, false]);
  });

  it('keep both of two opposite arcs, which are then no bridge', async () => {
    const graph = file('both.txt', 'a b\nb a\n');
    const bridges = async (...args: string[]) => (await json('run', 'biconnected', ...args)).result.bridges.length;
    const uploaded = await stored(graph, '--directed');
    assert.deepEqual([await bridges(graph), await bridges(graph, '--directed'), await bridges(uploaded)], [1, 0, 0]);
  });

  it('take an undirected edge among arcs both ways', async () => {
    const graph = file(
      'mixed.graphml',
      XML(XML_EDGES.replace('source="c"', 'directed="false" source="c"'), 'directed'),
    );
    assert.deepEqual(
      [await hops(graph), await hops(graph, '--source', 'b')],
      [
        [0, 1, 2],
        [null, 0, 1],
      ],
    );
  });

  it('come from a table of vertices, which adds isolated ones and fixes the order', async () => {
    const reading = [file('ties.csv', 'from,to\na,b\nc,b\n'), '--vertices', file('people.csv', PEOPLE)];
    const officers = `const wanted = context.category('club', 'Officer');
      return (await context.vertexRows('age', 'club')).numbered('vertex').filter((row) => row.club === wanted).map(['vertex', 'age']);`;
    for (const graph of [reading, [await stored(...reading)]]) {
      const { result, names } = await json('run', own(officers), ...graph);
      assert.deepEqual(result.rows, [
        { vertex: 1, age: 5 },
        { vertex: 3, age: 30 },
      ]);
      assert.deepEqual(names, ['loner', 'c', 'b', 'a']);
      await fails(['run', own('return context.vertexRows("size");'), ...graph], /no attribute “size”.*age, club/);
    }
    assert.deepEqual(await hops('ties.csv', '--vertices', file('bare.txt', 'b\nnew one\na\nc\n')), [0, null, 1, 1]);
  });

  it('come from a table with a title or a total, and say what was skipped', async () => {
    const graph = file('ties.csv', 'from,to\na,b\nc,b\n');
    for (const [text, notice] of [
      [`Our members\n\n${PEOPLE}`, /Line 1 of t.csv: Skipped what stands above the header/],
      [`sep=,\n${PEOPLE}`, /Line 1 of t.csv: Skipped/],
      [`${PEOPLE}Total,105,\n`, /Line 6 of t.csv: Skipped the footer/],
      [`\`\`\`csv\n${PEOPLE}\`\`\`\n`, /Line 1 of t.csv: Skipped/],
    ] as const) {
      const { stdout, stderr } = await call('run', 'bfs', graph, '--vertices', file('t.csv', text), '--json');
      assert.deepEqual(
        JSON.parse(stdout).result.vertices.map(({ id }) => id),
        ['loner', 'c', 'b', 'a'],
      );
      assert.match(stderr, notice);
    }
    const bare = file('t.csv', 'new\nLee, Ann\nBo, Jr\nc\n');
    assert.deepEqual(await hops(file('g.tsv', 'Lee, Ann\tBo, Jr\nc\tBo, Jr\n'), '--vertices', bare), [
      0,
      null,
      null,
      null,
    ]);
  });

  it('refuse a bad table, with the file and the line', async () => {
    const graph = file('ties.csv', 'from,to\na,b\nc,b\n');
    for (const [text, message] of [
      ['name,age\na,1\nb,2\n', /ties\.csv:3.*"c" has no row in t\.csv/],
      ['name,age\na,1\nb,2\nc,3\nb,4\n', /t\.csv:5.*"b" has a row already/],
      ['name,age\na,1\nb,two\nc,3\n', /t\.csv:3.*"two".*not a number/],
      ['name,age\na,1\nb,2,3\nc,3\n', /t\.csv:3.*3 cells/],
      ['', /t\.csv.*no vertices/],
    ] as const) {
      const reading = [graph, '--vertices', file('t.csv', text)];
      await fails(['run', 'bfs', ...reading], message);
      await fails(['upload', ...reading, '--store', 'file:server', '--to', 'never.ograph'], message);
    }
  });

  it('are in exports, which read back the same', async () => {
    const graph = file('g.dot', DECLARED['g.dot']);
    for (const [i, from] of [graph, await stored(graph, '--directed')].entries()) {
      for (const format of ['dot', 'json']) {
        const to = `out${i}.${format}`;
        assert.equal((await call('run', 'pagerank', from, '--export', to)).status, 0);
        assert.deepEqual(await hops(to, '--source', 'c'), [null, 1, 0], read(to));
        assert.deepEqual(await rows('return context.vertexRows("age");', to), [{ age: 30 }, { age: -1 }, { age: 5 }]);
        assert.deepEqual(await rows('return context.edgeRows("year");', to), [{ year: 1999 }, { year: -1 }]);
      }
    }
  });

  it('leave one trace whatever the values, and a run that branches on one is caught', async () => {
    const graph = file('g.dot', DECLARED['g.dot']);
    const other = file('h.dot', 'digraph { a; b [age=99]; c; c -> a [year=1]; a -> b }');
    const sum = 'let sum = 0; await (await context.vertexRows("age")).forEach((row) => { sum += row.age; });';
    assert.equal((await call('diff', own(`${sum} return sum;`), graph, other)).status, 0);
    const leaky = own(`${sum} if (sum > 50) await edges.save('copy');`);
    assert.equal((await call('diff', leaky, graph, other)).status, 1);
    assert.equal((await json('check', leaky, graph)).proved, false);
  });

  it('claim a proof only beside what going on until finished reveals', () => {
    const [a, b] = [file('a.txt', 'a b\nb c\nb d\n'), file('b.txt', 'a b\na c\nc d\n')];
    assert.match(spawned('diff', 'bfs', a, b).stdout, /Proved for every input of this size\./);
    assert.match(spawned('diff', 'bfs', a, b, '--until-finished').stdout, /of this size that reveals the same\./);
  });

  it('open from version 2 of the stored format, and version 1 opens as undirected', async () => {
    const rivers = join(ROOT, 'test/fixtures/stored-2/rivers.ograph');
    assert.deepEqual(await hops(rivers, '--source', 'Aare'), [null, 0, null, 1]);
    const alpine = `const kind = context.category('kind', 'alpine');
      return (await context.vertexRows('km', 'kind')).update((row) => { row.kind = Number(row.kind === kind); });`;
    assert.deepEqual(await rows(alpine, rivers), [
      { km: 164, kind: 1 },
      { km: 295.5, kind: 1 },
      { km: -1, kind: 0 },
      { km: 1233, kind: 0 },
    ]);
    assert.deepEqual(await rows('return context.edgeRows("flow");', rivers), [
      { flow: 140 },
      { flow: 101 },
      { flow: 560 },
    ]);
    const lakes = join(ROOT, 'test/fixtures/stored-1/lakes.ograph');
    assert.deepEqual(
      await hops(lakes, '--source', 'Léman'),
      await hops(join(lakes, '../lakes.dot'), '--source', 'Léman'),
    );
  });
});
