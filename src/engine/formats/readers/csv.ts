import type { LineFormat } from '../format';
import { readEdgeTable } from '../tables/edge-table';
import { findSeparator, sampleLines } from '../tables/separator';
import { tableOf, type HeaderChoice } from '../tables/table';

function variant(name: string, title: string, choice: HeaderChoice, separatorOf = anySeparator): LineFormat {
  return {
    name,
    title,
    readLines(builder) {
      const { source, options } = builder;
      return readEdgeTable(builder, tableOf(source, separatorOf(source.text), options.hashtags), choice);
    },
  };
}

/** The user may have chosen CSV where white space seemed likelier. */
function anySeparator(text: string): string {
  return findSeparator(text) ?? /[\t;,]/.exec(sampleLines(text).at(-1) ?? '')?.[0] ?? ',';
}

/** RFC 4180, with a comma, semicolon, bar or tab between the cells. */
export const csv = variant('csv', 'CSV', 'detect');
export const tsv = variant('tsv', 'TSV', 'detect', () => '\t');
export const csvWithHeader = variant('csv-header', 'CSV or TSV, first row is a header', 'header');
export const csvWithoutHeader = variant('csv-no-header', 'CSV or TSV, every row is an edge', 'no-header');
