import type { GraphBuilder } from '../builder/graph-builder';
import type { VertexLookup } from '../builder/vertices';
import type { LineFormat } from '../format';
import { lineRows } from '../text/line-scanner';
import { wholeNumber } from '../text/numbers';
import type { Row } from '../text/row';

/** What follows an arc's ends, by kind of problem. The last is the weight. */
const ARC_VALUES = new Map([
  ['min', ['lower bound', 'capacity', 'cost']],
  ['max', ['capacity']],
  ['asn', ['cost']],
]);
/** Lines about vertices, coordinates and solver settings. */
const OTHER_LINES = new Set(['n', 'v', 'd', 'x', 's', 't']);

/** The DIMACS challenges' formats for colouring, shortest paths and flows, and PACE's, whose edges have no letter. */
export const dimacs: LineFormat = {
  name: 'dimacs',
  title: 'DIMACS',
  extensions: ['.gr', '.col', '.clq', '.dimacs'],
  readLines(builder) {
    const { source } = builder;
    let problem: Problem | undefined;
    return lineRows(source, { comments: ['#', '%'] }).each((row) => {
      const kind = row.at(0).text.toLowerCase();
      if (kind[0] === 'c') return undefined;
      if (!problem) {
        if (kind !== 'p') throw source.expected('a problem line such as "p edge 5 8"', row.at(0));
        problem = readProblem(builder, row);
      } else if (kind === 'e' || kind === 'a') readEdge(builder, problem, row, 1);
      else if (wholeNumber(kind) >= 0) readEdge(builder, problem, row, 0);
      else if (!OTHER_LINES.has(kind)) throw source.expected('a line that begins with "e", "a" or "c"', row.at(0));
      return undefined;
    });
  },
};

interface Problem {
  readonly vertex: VertexLookup;
  /** Where the problem does not say, the first edge shows whether edges have weights. */
  values?: readonly string[];
}

function readProblem(builder: GraphBuilder, row: Row): Problem {
  const { source } = builder;
  const kind = row.at(1).text.toLowerCase();
  if (kind.endsWith('cnf')) throw source.error('This DIMACS file holds a formula, not a graph.', row);
  const vertices = source.count(row.at(2), 'vertices');
  builder.expectEdges(source.count(row.at(3), 'edges'), row);
  const values = kind === 'sp' ? ['weight'] : ARC_VALUES.get(kind);
  if (values) builder.weights.fallback = { name: values[values.length - 1], when: 'always' };
  return { vertex: builder.vertices.addRange(1, vertices, row), values };
}

function readEdge(builder: GraphBuilder, problem: Problem, row: Row, first: number): void {
  builder.addEdge(
    problem.vertex(row.at(first)),
    problem.vertex(row.at(first + 1)),
    row,
    /^a$/i.test(row.at(0).initial),
  );
  const values = (problem.values ??= row.width > first + 2 ? ['weight'] : []);
  if (values.length === 0 && row.width > first + 2 && !builder.weights.areIgnored) {
    throw builder.source.error('This edge has a weight, but the first has none.', row);
  }
  for (let i = 0; i < values.length; i++) builder.setAttribute(values[i], row.at(first + 2 + i));
}
