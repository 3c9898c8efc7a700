/** One graph in every format: a path of three vertices with weights 2.5 and 4. */
export const PATH = '1-2:2.5 2-3:4';

/** `lastEdge` is the text that the second edge's span should cover. */
export const SAMPLES = [
  { format: 'edgelist', lastEdge: '2 3 4', text: '# a path\n1 2 2.5\n2 3 4\n' },
  { format: 'csv', lastEdge: '"2",3,4', text: 'source,target,weight\n1,2,2.5\n"2",3,4\n' },
  { format: 'tsv', lastEdge: '2\t3\t4', text: 'from\tto\tcost\n1\t2\t2.5\n2\t3\t4\n' },
  { format: 'dimacs', lastEdge: 'a 2 3 4', text: 'c a path\np sp 3 2\na 1 2 2.5\na 2 3 4\n' },
  { format: 'mtx', lastEdge: '2 3 4', text: '%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 2.5\n2 3 4\n' },
  { format: 'metis', lastEdge: '3 4', text: '% a path\n3 2 001\n2 2.5\n1 2.5 3 4\n2 4\n' },
  { format: 'pajek', lastEdge: '2 3 4', text: '*Vertices 3\n1 "one"\n*Edges\n1 2 2.5\n2 3 4\n' },
  { format: 'tgf', lastEdge: '2 3 4', text: '1 one\n2 two\n3 three\n#\n1 2 2.5\n2 3 4\n' },
  {
    format: 'stp',
    lastEdge: 'E 2 3 4',
    text: 'SECTION Graph\nNodes 3\nEdges 2\nE 1 2 2.5\nE 2 3 4\nEND\n\nEOF\n',
  },
  {
    format: 'jsonl',
    lastEdge: '{"source": 2, "target": 3, "weight": 4}',
    text: '{"source": 1, "target": 2, "weight": 2.5}\n{"source": 2, "target": 3, "weight": 4}\n',
  },
  {
    format: 'markdown',
    lastEdge: '2 | 3 | 4',
    text: '| from | to | cost |\n|---|---|---|\n| 1 | 2 | 2.5 |\n| 2 | 3 | 4 |\n',
  },
  { format: 'tuples', lastEdge: '(2, 3, 4)', text: '(1, 2, 2.5)\n(2, 3, 4)\n' },
  { format: 'dot', lastEdge: '2 -- "3" [weight=4]', text: 'graph {\n1 -- 2 [weight=2.5];\n2 -- "3" [weight=4];\n}\n' },
  {
    format: 'gml',
    lastEdge: 'edge [ source 2 target 3 value 4 ]',
    text: `graph [
      node [ id 1 label "one" ] node [ id 2 ] node [ id 3 ]
      edge [ source 1 target 2 value 2.5 ]
      edge [ source 2 target 3 value 4 ]
    ]\n`,
  },
  {
    format: 'graphml',
    lastEdge: '<edge source="2" target="3"><data key="w">4</data></edge>',
    text: `<?xml version="1.0"?>
    <graphml><key id="w" for="edge" attr.name="weight"/><graph>
      <node id="1"/><node id="2"/><node id="3"/>
      <edge source="1" target="2"><data key="w">2.5</data></edge>
      <edge source="2" target="3"><data key="w">4</data></edge>
    </graph></graphml>\n`,
  },
  {
    format: 'gexf',
    lastEdge: '<edge source="2" target="3" weight="4"/>',
    text: `<gexf><graph>
      <nodes count="3"><node id="1"/><node id="2"/><node id="3"/></nodes>
      <edges><edge source="1" target="2" weight="2.5"/>
      <edge source="2" target="3" weight="4"/></edges>
    </graph></gexf>\n`,
  },
  {
    format: 'json',
    lastEdge: '{"source": 2, "target": 3, "weight": 4}',
    text: `{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [
      {"source": 1, "target": 2, "weight": 2.5},
      {"source": 2, "target": 3, "weight": 4}
    ]}\n`,
  },
];
