/** Rows that are enclosed in brackets, however the lines break: Python's tuples, and the rows of a nested list. */
import { Row, Rows } from '../text/row';
import { STOP, type Source, type Span } from '../text/source';
import type { Table } from './table';

/** A string, a comment, a bracket or a comma, or a word. */
const PIECE = /'[^'\\\n]*(?:\\.[^'\\\n]*)*'|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?:#|\/\/).*|[[\]{}(),]|[^\s[\]{}(),]+/g;
/** What may stand before the list: `edges = `, `EdgeView(`, `np.array(`. */
const PREFIX = /(?:\s|(?:#|\/\/).*)*(?:\w+[ \t]*=\s*)?(?:[a-z_][\w.]*\((?=\s*\[))?/iy;
/** numpy 2 prints a number as np.int64(3). */
const WRAPPED = /^(?:np\.\w+\((.*)\)|(.*))$/s;
const TRAILING_WEIGHT = /[ \t]*:?[ \t]*([+-]?[\d.][^\s,;(){}[\]]*)/y;

/** The offset at which the brackets would begin. */
export function afterPrefix(text: string): number {
  PREFIX.lastIndex = 0;
  PREFIX.test(text);
  return PREFIX.lastIndex;
}

/** `(u, v, w)`, one or more to a line, in a list or not. A weight may also follow, as in `(u, v): w`. */
export function tupleTable(source: Source): Table {
  return { source, separator: ',', rows: enclosedRows(source, '(') };
}

/** `[[0, 4], [4, 0]]`, with commas or, as numpy prints it, without. */
export function nestedListTable(source: Source, within?: Span): Table {
  return { source, separator: ',', rows: enclosedRows(source, '[', within) };
}

function enclosedRows(source: Source, opener: '(' | '[', within?: Span): Rows {
  return new Rows(source, (visit) => {
    const { text } = source;
    const row = new Row(text);
    const pieces = new RegExp(PIECE);
    pieces.lastIndex = within?.start ?? (source.isAtFirstPart ? afterPrefix(text) : 0);
    let [depth, opened, start, end] = [0, 0, -1, 0];
    const endField = (): void => {
      if (start >= 0) pushValue(row, text, start, end);
      start = -1;
    };
    for (let match; (match = pieces.exec(text)) && match.index < (within?.end ?? Infinity);) {
      const { 0: piece, index } = match;
      if (piece[0] === '#' || piece.startsWith('//')) continue;
      if (depth === 0 || (opener === '[' && piece === '[')) {
        if (piece === opener) [depth, opened, start] = [1, index, -1];
        else if (!/^[[\]{}),;]$/.test(piece))
          throw source.expected(`"${opener}"`, { text: piece, start: index, end: pieces.lastIndex });
        row.clear(index);
        continue;
      }
      if ('([{'.includes(piece)) depth++;
      else if (')]}'.includes(piece)) depth--;
      if (depth === 0 || (depth === 1 && piece === ',')) endField();
      else {
        if (opener === '[' && depth === 1 && index > end) endField();
        if (start < 0) start = index;
        end = pieces.lastIndex;
      }
      if (depth > 0) continue;
      TRAILING_WEIGHT.lastIndex = pieces.lastIndex;
      const weight = opener === '(' ? TRAILING_WEIGHT.exec(text)?.[1] : undefined;
      if (weight) row.push((pieces.lastIndex = TRAILING_WEIGHT.lastIndex) - weight.length, pieces.lastIndex);
      [row.start, row.end] = [opened, pieces.lastIndex];
      if (visit(row) === STOP) return STOP;
    }
    if (depth > 0 && !source.carry(opened)) throw source.cutShort('brackets', { start: opened, end: opened + 1 });
    return undefined;
  });
}

function pushValue(row: Row, text: string, start: number, end: number): void {
  const value = text.slice(start, end).replace(WRAPPED, '$1$2');
  const isString = /^(['"]).*\1$/s.test(value);
  row.push(
    start,
    end,
    isString ? value.slice(1, -1).replace(/\\(['"\\])/g, '$1') : value,
    isString || value[0] === '{',
  );
}
