import type { DocumentFormat } from '../format';
import { readEdgeTable } from '../tables/edge-table';
import { markdownTable } from '../tables/markdown-rows';

export const markdown: DocumentFormat = {
  name: 'markdown',
  title: 'Markdown table',
  read(builder) {
    const { source } = builder;
    const table = markdownTable(source);
    if (!table)
      throw source.error('The file has no table: a row of names between bars, above a rule such as |---|---|.');
    if (source.marks) source.marks.restIsSkipped = true;
    source.readWhole(readEdgeTable(builder, table, 'header'));
  },
};
