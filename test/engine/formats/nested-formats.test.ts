import assert from 'node:assert/strict';
import { assertReads, assertRefuses } from './reading';

describe('GML', () => {
  it('reads edges before nodes, and ignores what is nested in them', () => {
    const text = `Creator "x [ y" # a remark
      graph [ edge [ source 1 target 2 graphics [ weight 9 ] Weight 2 ]
        node [ id 1 label "a &amp; &#233; ] #" graphics [ x 1 y 2 ] ] node [ id 2 graphics [ x 3 y 4 id 7 ] ] ]`;
    const file = assertReads(text, '1-2:2');
    assert.deepEqual(file.labels, ['a & é ] #', undefined]);
    assert.deepEqual(file.coordinates, Float64Array.of(1, 2, 3, 4));
  });

  it('decodes named entities, and takes a node with no id as isolated', () => {
    const text = `graph [ node [ id 1 label "M&uuml;ller &nope; R&D" ] node [ id -2 ]
      node [ ] edge [ source 1 target -2 weight -1.5E+2 ] ]`;
    const { labels } = assertReads(text, '1--2:-150 (node 3)', { notice: /no id/ });
    assert.equal(labels?.[0], 'Müller &nope; R&D');
  });

  it('refuses incomplete nodes and edges', () => {
    assertRefuses('graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]', 2, /"2", which is not declared/);
    assertRefuses('graph [ node [ id 1 ]\nedge [ source 1 ] ]', 2, /no target/);
    assertRefuses('graph [\nnode [ id ] ]', 2, /no value/);
  });
});

describe('GraphML', () => {
  const nodes = '<node id="a"/><node id="b"/>';
  const edge = (data = '') => `<edge source="a" target="b">${data}</edge>`;

  it('applies the defaults of edge keys only', () => {
    const text = `<graphml><key id="n" for="node" attr.name="weight"><default>9</default></key>
      <key id="e" for="edge" attr.name="Weight"><default>0</default></key>
      <graph>${edge()}${edge('<data key="e"> <![CDATA[2]]> </data>')}${nodes}</graph></graphml>`;
    assert.equal(assertReads(text, 'a-b:0 a-b:2').weightFrom, 'Weight');
  });

  it('joins keys of one name, which networkx writes for mixed types', () => {
    const text = `<graphml><key id="i" attr.name="weight"/><key id="f" attr.name="weight"/>
      <graph>${nodes}${edge('<data key="i">2</data>')}${edge('<data key="f">2.5</data>')}</graph></graphml>`;
    assertReads(text, 'a-b:2 a-b:2.5');
  });

  it('flattens nested graphs, and takes labels from yEd', () => {
    const text = `<g:graphml><g:graph><g:node id="group">
      <g:data key="d"><y:ShapeNode><y:NodeLabel>R&amp;D</y:NodeLabel><node id="not one"/></y:ShapeNode></g:data>
      <g:graph>${nodes}${edge()}</g:graph></g:node></g:graph></g:graphml>`;
    assert.deepEqual(assertReads(text, 'a-b group').labels, ['R&D', undefined, undefined]);
  });

  it('reads only the first of several graphs', () => {
    assertReads(`<graphml><graph>${nodes}</graph><graph><node id="c"/></graph></graphml>`, 'a b', { notice: /first/ });
  });

  it('neither fetches nor expands entities', () => {
    for (const entity of ['SYSTEM "other.txt"', '"many &x; &x;"']) {
      assertRefuses(
        `<!DOCTYPE graphml [<!ENTITY x ${entity}>]>\n<graphml><node id="&x;"/></graphml>`,
        2,
        /not expanded/,
      );
    }
  });

  it('refuses what is not a graph', () => {
    assertRefuses(`<graphml>${nodes}\n<hyperedge/></graphml>`, 2, /Hyperedges/);
    assertRefuses(`<graphml><node id="a"/>\n${edge()}</graphml>`, 2, /"b", which is not declared/);
    assertRefuses(`<graphml>${nodes}\n${edge('<data key="weight"/>')}</graphml>`, 2, /weight is missing/);
    assertRefuses(`<graphml>${nodes}${edge()}\n<key id="w"/></graphml>`, 2, /before the edges/);
    assertRefuses('<graphml>\n<node id="a"></edge></graphml>', 2, /not well-formed/);
    assertRefuses('<?xml version="1.0"?>\n<svg/>', 2, /"svg".*only GraphML and GEXF/);
  });
});

describe('GEXF', () => {
  it('takes weights from attributes and their defaults', () => {
    const text = `<gexf><graph>
      <attributes class="edge"><attribute id="0" title="cost"><default>3</default></attribute></attributes>
      <nodes><node id="a"><attvalues><attvalue for="0" value="x"/></attvalues></node><node id="b"/></nodes>
      <edges><edge source="a" target="b"/>
      <edge source="a" target="b"><attvalues><attvalue for="0" value="5"/></attvalues></edge></edges></graph></gexf>`;
    assertReads(text, 'a-b:3 a-b:5');
  });

  it('flattens nested nodes', () => {
    const text = `<gexf><nodes count="2"><node id="a" label="A"><nodes><node id="b"><viz:position x="1" y="2"/></node>
      </nodes><viz:position x="3" y="4"/></node></nodes></gexf>`;
    const file = assertReads(text, 'a b');
    assert.deepEqual(file.labels, ['A', undefined]);
    assert.deepEqual(file.coordinates, Float64Array.of(3, -4, 1, -2));
  });

  it('holds the file to its counts', () => {
    assertRefuses('<gexf>\n<nodes count="2"><node id="a"/></nodes></gexf>', 2, /declares 2 nodes, but the file has 1/);
  });
});

describe('JSON', () => {
  const [a, b] = [{ id: 'a' }, { id: 'b' }];
  const edge = { source: 'a', target: 'b', weight: 2 };
  const shapes = {
    'd3 with names': { nodes: [{ name: 'a' }, { name: 'b' }], links: [edge] },
    'd3 after a simulation': { nodes: [a, b], links: [{ source: a, target: b, value: 2, index: 0 }] },
    'networkx, edges first': { edges: [edge], graph: { links: 1, nodes: ['x'] }, nodes: [a, b] },
    'networkx adjacency': { nodes: [a, b], adjacency: [[{ id: 'b', weight: 2 }], []] },
    'vis-network': { nodes: [a, b], edges: [{ from: 'a', to: 'b', length: 2 }] },
    graphology: {
      nodes: [{ key: 'a' }, { key: 'b' }],
      edges: [{ ...edge, weight: undefined, attributes: { weight: 2, source: 'x' } }],
    },
    'Cytoscape, grouped': { elements: { nodes: [{ data: a }, { data: b }], edges: [{ data: edge }] } },
    'Cytoscape, mixed': [{ data: { id: 'e', ...edge } }, { data: a }, { data: { ...b, links: [] }, group: 'nodes' }],
    'JSON Graph Format': { graph: { nodes: { a: {}, b: {} }, edges: [edge] } },
    'edges alone': [{ src: 'a', dst: 'b', cost: 2 }],
    triples: { vertices: ['a', 'b'], edges: [['a', 'b', 2]] },
  };
  for (const [name, shape] of Object.entries(shapes)) {
    it(`reads ${name}`, () => void assertReads(JSON.stringify(shape), 'a-b:2'));
  }

  it('tells positions from ids', () => {
    const read = (nodes: object[], expected: string, notice?: RegExp) =>
      assertReads(JSON.stringify({ nodes, links: [{ source: 1, target: 0 }] }), expected, { notice });
    assert.deepEqual(read([{ name: 'x' }, { name: 'x' }], '1-0').labels, ['x', 'x']);
    read([{ id: 1 }, { id: 0 }], '1-0');
    read([a, b], 'b-a', /positions/);
  });

  it('keeps large ids whole, and takes comments and the NaN of Python outside weights', () => {
    const text = '// a remark\n{"edges": [{"source": 9007199254740993, "target": "NaN", "__proto__": NaN},]}';
    assertReads(text, '9007199254740993-NaN');
  });

  it('refuses what is not a graph', () => {
    assertRefuses('{"edges": [\n{"source": 1, "target": 2, "weight": NaN}]}', 2, /"NaN" is not a finite number/);
    assertRefuses('{"edges": [\n{"source": 1, "target": 2, "weight": null}]}', 2, /"null" is not a number/);
    assertRefuses('{"nodes": [1], "edges": [\n[1, 2]]}', 2, /not declared/);
    assertRefuses('{"edges": [\n{"source": 1}]}', 2, /needs a "source" and a "target"/);
    assertRefuses('{"edges": [\n[1 2]]}', 2, /not valid JSON: comma expected/);
    assertRefuses('{"nodes": [1], "ties": [[1, 1]]}', 1, /no list of "edges"/);
  });
});
