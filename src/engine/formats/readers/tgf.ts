import type { Format } from '../format';
import { LineScanner } from '../text/line-scanner';
import { isNumeric } from '../text/numbers';
import type { Row } from '../text/row';
import type { Source, Token } from '../text/source';

/**
 * yEd's Trivial Graph Format: lines of `id label`, a `#`, then lines of `from to label`. It is recognized chiefly so
 * that it is not mistaken for an edge list with an empty comment.
 */
export const tgf: Format = {
  name: 'tgf',
  title: 'Trivial Graph Format',
  read(builder) {
    const { source, vertices } = builder;
    const lines = new LineScanner(source, { comments: [] });
    const { row } = lines;
    if (source.marks) source.marks.restIsSkipped = true;
    builder.weights.fallback = { name: 'label', when: 'if-all-numbers' };
    while (lines.next() && row.at(0).text !== '#') {
      source.marks?.add('other', row);
      vertices.label(vertices.declareOnce(row.at(0), row), restOf(source, row, 1).text);
    }
    while (lines.next()) {
      if (row.width < 2) throw source.expected('two vertices', row.at(0));
      builder.addEdge(vertices.mention(row.at(0)), vertices.mention(row.at(1)), row);
      if (row.width > 2) builder.setAttribute('label', restOf(source, row, 2));
    }
    vertices.checkAllDeclared();
  },
};

/**
 * Numbered lines with words for labels, and below the `#` an edge between two of those numbers. Gives no answer if the
 * part in view ends among what may be the vertices.
 */
export function isTgf(source: Source): boolean | undefined {
  const lines = new LineScanner(source, { comments: [] });
  const { row } = lines;
  const ids = new Set<string>();
  let listed = 0;
  for (; lines.next() && row.at(0).text !== '#'; listed++) {
    if (!isNumeric(row.at(0).text) || isNumeric(row.at(1).text)) return false;
    ids.add(row.at(0).text);
  }
  if (lines.next()) return ids.has(row.at(0).text) && ids.has(row.at(1).text);
  return source.isWhole || ids.size < listed ? false : undefined;
}

function restOf({ text }: Source, row: Row, field: number): Token {
  const start = field < row.width ? row.at(field).start : row.end;
  return { text: text.slice(start, row.end), start, end: row.end };
}
