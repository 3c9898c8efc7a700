import { UserError } from '../base/errors';
import type { Format } from './format';
import { adjacencyList } from './readers/adjacency-list';
import { adjacencyMatrix, twoMode } from './readers/adjacency-matrix';
import { csv, csvWithHeader, csvWithoutHeader, tsv } from './readers/csv';
import { dashes } from './readers/dashes';
import { dimacs } from './readers/dimacs';
import { dot } from './readers/dot';
import { edgeList, edgeListWithHeader, edgeListWithoutHeader } from './readers/edge-list';
import { gexf } from './readers/gexf';
import { gml } from './readers/gml';
import { graphml } from './readers/graphml';
import { json, jsonLines } from './readers/json';
import { markdown } from './readers/markdown';
import { matrixMarket } from './readers/matrix-market';
import { metis } from './readers/metis';
import { pajek } from './readers/pajek';
import { sif } from './readers/sif';
import { steinlib } from './readers/steinlib';
import { tgf } from './readers/tgf';
import { tsplib } from './readers/tsplib';
import { tuples } from './readers/tuples';
import { quote } from './text/messages';

/** Every format, in the order in which they are offered. */
export const FORMATS: readonly Format[] = [
  ...[edgeList, edgeListWithHeader, edgeListWithoutHeader, csv, tsv, csvWithHeader, csvWithoutHeader],
  ...[dashes, tuples, markdown, adjacencyList, adjacencyMatrix, twoMode, json, jsonLines],
  ...[dimacs, dot, gexf, gml, graphml, matrixMarket, metis, pajek, sif, steinlib, tgf, tsplib],
];

/** By its name, its title or one of its extensions, in any case. */
export function formatNamed(name: string): Format {
  const key = name.toLowerCase();
  const format = FORMATS.find(
    (each) => [each.name, each.title.toLowerCase()].includes(key) || each.extensions?.includes(`.${key}`),
  );
  if (format) return format;
  throw new UserError(
    `There is no format ${quote(name)}. The formats are ${FORMATS.map((each) => each.name).join(', ')}.`,
  );
}
