import type { LineFormat } from '../format';
import { findEnds } from '../tables/column-names';
import { shareOf } from '../tables/column-values';
import { splitRows } from '../tables/csv-rows';
import { lineRows } from '../text/line-scanner';
import { isNumeric } from '../text/numbers';
import { Rows } from '../text/row';
import type { Source } from '../text/source';

/** Cytoscape's Simple Interaction Format: a vertex, a relation, and the vertices that it has that relation to. */
export const sif: LineFormat = {
  name: 'sif',
  title: 'SIF',
  readLines(builder) {
    const { source, vertices } = builder;
    return rowsOf(source).each((row) => {
      if (row.at(0).isEmpty) throw source.expected('a vertex', row.at(0));
      const vertex = vertices.mention(row.at(0));
      if (row.filled === 2) throw source.error('This line has a vertex and a relation, and no other vertex.', row);
      for (let i = 2; i < row.filled; i++)
        if (!row.at(i).isEmpty)
          builder.addEdge(vertex, vertices.mention(row.at(i)), row.filled === 3 ? row : row.at(i));
      return undefined;
    });
  },
};

/** If the file has a tab, only tabs separate, and names may have spaces. */
function rowsOf(source: Source): Rows {
  if (!source.text.includes('\t') || !/\S\t+\S/.test(source.text))
    return lineRows(source, { comments: ['# '], quotes: '"' });
  return new Rows(source, (visit) => splitRows(source.text, '\t', visit)).filter((row) => !row.line.startsWith('# '));
}

/** Whether the lines can be SIF: the second field is never a vertex, and what follows it is no weight. */
export function fitsSif(source: Source): boolean {
  const rows = rowsOf(source)
    .first()
    .map((row) => row.texts());
  const long = rows.filter(({ length }) => length > 2);
  const vertices = new Set(rows.flatMap(([u, , ...targets]) => [u, ...targets]));
  const hasWords = long.some(([u]) => !isNumeric(u));
  if (long.length === 0 || findEnds(rows[0]) || shareOf(rows, ({ length }) => length === 2) >= 1 / 2) return false;
  if (hasWords && long.every((row) => isNumeric(row[row.length - 1]))) return false;
  return long.every(([, relation]) => !vertices.has(relation) && (hasWords || !isNumeric(relation)));
}

/** Without its extension, SIF shows in a few relations that each have several vertices after them. */
export function looksLikeSif(source: Source): boolean {
  const rows = rowsOf(source)
    .first()
    .map((row) => row.texts());
  const sources = new Set(rows.map(([u]) => u));
  const relations = new Set(rows.flatMap(([, relation]) => relation ?? []));
  const isRagged = rows.slice(1).some(({ length }) => length !== rows[0].length);
  const isWord = (relation: string): boolean => /^\p{L}[\p{L} _-]*$/u.test(relation);
  const joinsUp = rows.some(([, , ...targets]) => targets.some((target) => sources.has(target)));
  const isFew = relations.size <= Math.max(2, rows.length / 3) && [...relations].every(isWord);
  return isRagged && joinsUp && isFew && !rows.some(({ length }) => length === 2) && fitsSif(source);
}
