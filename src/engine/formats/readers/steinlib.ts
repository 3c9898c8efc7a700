import type { VertexLookup } from '../builder/vertices';
import type { LineFormat } from '../format';
import { lineRows } from '../text/line-scanner';
import { plainNumber } from '../text/numbers';
import { ONLY_FIRST_GRAPH, STOP } from '../text/source';

/** The STP format of SteinLib, and PACE's form of it, which lacks the first line. */
export const steinlib: LineFormat = {
  name: 'stp',
  title: 'SteinLib',
  extensions: ['.stp'],
  *readLines(builder) {
    const { source, vertices } = builder;
    let section: string | undefined;
    let vertex: VertexLookup | undefined;
    yield* lineRows(source, { comments: ['#'] }).each((row) => {
      const keyword = row.at(0).text.toLowerCase();
      if (keyword === 'end') section = undefined;
      else if (section === undefined) {
        if (keyword === 'section') section = row.at(1).text.toLowerCase();
        else if (keyword !== 'eof' && keyword !== '33d32945') throw source.expected('SECTION', row.at(0));
        if (section === 'terminals')
          source.noticeOnce('Ignored the terminals: a spanning tree joins all vertices.', row);
        if (section === 'graph' && vertex) return (source.notice(ONLY_FIRST_GRAPH, row), STOP);
      } else if (section === 'coordinates' && vertex && /^d{2,}$/.test(keyword)) {
        vertices.place(vertex(row.at(1)), plainNumber(row.at(2).text), 0 - plainNumber(row.at(3).text));
      } else if (section !== 'graph') return undefined;
      else if (keyword === 'nodes' && !vertex) {
        vertex = vertices.addRange(1, source.count(row.at(1), 'nodes'), row);
        source.marks?.add('other', row);
      } else if (!vertex) throw source.expected('Nodes', row.at(0));
      else if (keyword === 'edges' || keyword === 'arcs') builder.expectEdges(source.count(row.at(1), keyword), row);
      else if (keyword === 'e' || keyword === 'a') {
        builder.addEdge(vertex(row.at(1)), vertex(row.at(2)), row, keyword === 'a');
        if (row.width > 3) builder.setAttribute('weight', row.at(3));
      } else throw source.expected('a line that begins with "E" or "A", or END', row.at(0));
      return undefined;
    });
  },
};
