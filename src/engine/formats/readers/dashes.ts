import type { LineFormat } from '../format';
import { shareOf } from '../tables/column-values';
import { readEdgeTable } from '../tables/edge-table';
import { COMMENT_LINE } from '../tables/separator';
import { wholeLines } from '../text/line-scanner';
import { Row, Rows } from '../text/row';
import type { Source } from '../text/source';

const NAME = String.raw`"[^"]*"|[^\s,;|:=()<>](?:[^\t,;|:=()<>]{0,200}?[^\s,;|:=()<>])??`;
const WEIGHT = String.raw`(?:\s*[:,;=|(]\s*|\s+)([+-]?\d[\d.,]*(?:e[+-]?\d+)?)\)?`;
/** The most distinctive first, since names may have hyphens in them. */
const CONNECTORS = [String.raw`\s*(?:<?[-=]{1,3}>|-{2,3}|[→↔—])\s*`, String.raw`\s+[-–]\s+`, '[-–]'];

/** How the lines of a file are written. */
export interface DashSyntax {
  readonly pattern: RegExp;
  readonly isWeighted: boolean;
  /** Whether a bare hyphen joins the ends, which could as well be part of one name. */
  readonly isHyphen: boolean;
  readonly sample: readonly (readonly string[])[];
}

/** `New York - Boston: 215`, `a->b` or `1-2 5`. */
export const dashes: LineFormat = {
  name: 'dashes',
  title: 'Edges with a dash or an arrow',
  readLines(builder) {
    const { source } = builder;
    const lines = wholeLines(source, COMMENT_LINE);
    const pattern = dashSyntaxOf(source, 1 / 2)?.pattern ?? /^(\S+)\s*-\s*(\S+)$/d;
    const rows = new Rows(source, (visit) => {
      const row = new Row(source.text);
      return lines.inView((line) => {
        const match = pattern.exec(line.line);
        if (!match?.indices) throw source.error('Expected an edge such as "a - b", written like the others.', line);
        row.clear(line.start);
        for (let i = 1; i < match.length && match[i] !== undefined; i++) {
          const [start, end] = match.indices[i] ?? [0, 0];
          row.push(line.start + start, line.start + end, match[i].replace(/^"(.*)"$/, '$1'));
        }
        return visit(row);
      });
    });
    return readEdgeTable(builder, { source, separator: '-', rows }, 'no-header');
  },
};

/** The syntax that more than `share` of the first lines have. */
export function dashSyntaxOf(source: Source, share: number): DashSyntax | undefined {
  const lines = wholeLines(source, COMMENT_LINE)
    .first()
    .map(({ line }) => line);
  for (const connector of CONNECTORS) {
    const hasOne = (line: string): boolean =>
      line.replace(/\s[+-]?[\d.e+-]+$/, '').split(new RegExp(connector)).length <= 2;
    const [weighted, optional, unweighted] = [WEIGHT, `(?:${WEIGHT})?`, ''].map(
      (weight) => new RegExp(`^(${NAME})(?:${connector})(${NAME})${weight};?$`, 'd'),
    );
    const isWeighted = shareOf(lines, (line) => weighted.test(line)) > 1 / 2;
    const pattern = isWeighted ? optional : unweighted;
    const sample = lines
      .filter(hasOne)
      .flatMap((line) => (pattern.test(line) ? [pattern.exec(line)?.slice(1, 3) ?? []] : []));
    if (sample.length > share * lines.length)
      return { pattern, isWeighted, isHyphen: connector === CONNECTORS[2], sample };
  }
  return undefined;
}
