/** The first table of a Markdown document, or one that a database's shell has drawn. */
import { wholeLines } from '../text/line-scanner';
import { Row, Rows } from '../text/row';
import { STOP, type Source } from '../text/source';
import type { Table } from './table';

/** A row with a bar in it, and below it a rule such as `|---|:-:|`. */
const TOP = /^.*\|.*(?:\r\n?|\n)[ \t]*[|+]?(?:[ \t]*:?-+:?[ \t]*[|+])+(?:[ \t]*:?-+:?)?[ \t]*$/gm;
const RULE = /^[\s|+:-]*-[\s|+:-]*$/;
const CELL = /(?:\\\||[^|])*/y;
const EMPHASIS = /^(\*\*|`)(.+)\1$/;
const HEAD = 65_536;

/** Where each table starts, if one does near the top. */
function tableStarts(text: string): number[] {
  if (!/[|+][ \t]*:?-|-:?[ \t]*[|+]/.test(text.slice(0, HEAD))) return [];
  const isShort = ({ 0: top }: RegExpExecArray): boolean => !/^\s*[#%]/.test(top);
  return Array.from(text.slice(0, HEAD).matchAll(TOP))
    .filter(isShort)
    .map(({ index }) => index);
}

export function markdownTable(source: Source): Table | undefined {
  const { text } = source;
  const [start, other] = tableStarts(text);
  if (start === undefined) return undefined;
  if (other !== undefined)
    source.noticeOnce('The file has more than one table. Read only the first.', { start: other, end: other });
  const row = new Row(text);
  const rows = new Rows(source, (visit) => {
    let [count, end] = [0, start];
    return wholeLines(source)
      .from(start)
      .inView((line) => {
        const isAfterBlank = count > 0 && /\n\s*\n|\r\s*\r/.test(text.slice(end, line.start));
        end = line.end;
        if (++count === 2) return undefined;
        if (isAfterBlank || !line.line.includes('|') || (line.line[0] === '+' && RULE.test(line.line))) return STOP;
        splitCells(line, row);
        return row.filled > 0 ? visit(row) : undefined;
      });
  });
  return { source, separator: '|', rows };
}

function splitCells({ line, start }: Row, row: Row): void {
  const inner = line.replace(/(?<!\\)\|$/, '');
  row.clear(start);
  for (let at = line[0] === '|' ? 1 : 0; at <= inner.length; at = CELL.lastIndex + 1) {
    CELL.lastIndex = at;
    const cell = CELL.exec(inner)?.[0] ?? '';
    const first = start + at + cell.length - cell.trimStart().length;
    row.push(first, first + cell.trim().length, cell.trim().replace(EMPHASIS, '$2').replaceAll('\\|', '|'));
  }
}
