import type { LineFormat } from '../format';
import { readEdgeTable } from '../tables/edge-table';
import { tableOf, type HeaderChoice } from '../tables/table';

function variant(name: string, title: string, choice: HeaderChoice): LineFormat {
  return {
    name,
    title,
    readLines: (builder) =>
      readEdgeTable(builder, tableOf(builder.source, undefined, builder.options.hashtags), choice),
  };
}

/** An edge on each line, with white space between the fields: SNAP, KONECT, networkx, algs4 and contest inputs. */
export const edgeList = variant('edgelist', 'Edge list', 'detect');
export const edgeListWithHeader = variant('edgelist-header', 'Edge list, first line is a header', 'header');
export const edgeListWithoutHeader = variant('edgelist-no-header', 'Edge list, every line is an edge', 'no-header');
