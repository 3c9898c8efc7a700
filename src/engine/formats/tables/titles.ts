/** Tells the titles above a table from its header and its rows, by how they differ from the body. */
import { hintsAtWeight, isWeightName } from '../builder/weight-names';
import { isNumeric } from '../text/numbers';
import type { Row } from '../text/row';
import { findEnds, isSureHeader } from './column-names';
import { Column, hasRowNumbers, hasUsualShape, shareOf, usualWidth } from './column-values';
import type { Table } from './table';

export const MOST_TITLE_ROWS = 20;
const FENCE = /^(?:```|~~~)\w*$/;

export function countTitles({ separator }: Table, sample: Row[]): number {
  // Whatever stands above a fence is no part of the table.
  const fence = sample.slice(0, -1).findIndex(({ line }, i) => i < MOST_TITLE_ROWS && FENCE.test(line));
  const opens = fence >= 0 && !sample.slice(0, fence).some((row, i) => isLikeData(row, sample.slice(i + 1)));
  const skipped = opens ? fence + 1 : 0;
  const top = new TableTop(sample.slice(skipped), separator !== undefined);
  return skipped + (top.namedHeader() ?? top.rowsUnlikeBody());
}

/** The first rows of a table, by their index. The later half of them stands for the body. */
class TableTop {
  private readonly width: number;
  private readonly hasNumbers: boolean;
  private readonly indices: number[];

  constructor(
    private readonly rows: Row[],
    private readonly isSeparated: boolean,
  ) {
    const body = rows.slice(Math.floor(rows.length / 2));
    this.width = usualWidth(body);
    this.hasNumbers = shareOf(body, (row) => row.texts().some(isNumeric)) >= 1 / 2;
    this.indices = [...rows.keys()].slice(0, MOST_TITLE_ROWS);
  }

  /** A row that names ends or a weight, unless an edge comes before it. */
  namedHeader(): number | undefined {
    const { rows, width, indices } = this;
    const edge = indices.find((i) => rows[i].filled === width && isLikeData(rows[i], this.below(i))) ?? Infinity;
    const above = indices.filter((i) => i <= edge);
    // Split at its spaces, "Roads from Oslo to Rome" has a from and a to, but too many fields.
    const sure = above.find((i) => isSureHeader(rows[i].texts()) && (this.isSeparated || rows[i].filled <= width));
    const counts = above.find((i) => rows[i].texts().every(isNumeric)) ?? Infinity;
    return sure ?? above.find((i) => i < counts && isNamed(rows[i]) && this.headsNumbers(i));
  }

  rowsUnlikeBody(): number {
    const titles = this.indices.find((i) => !this.isTitle(i)) ?? 0;
    // A file that is mostly title is prose.
    const edges = this.rows.length - titles;
    return this.width > 1 && edges >= Math.max(titles - 1, this.isSeparated ? 1 : 2) ? titles : 0;
  }

  private isTitle(i: number): boolean {
    const [row, below] = [this.rows[i], this.below(i)];
    if (below.length === 0 || isLikeData(row, below)) return false;
    const isSpelledOddly = !hasUsualShape(row, below);
    if (this.isSeparated)
      return (
        row.filled === 1 ||
        (row.filled < this.width && /\s/.test(row.line) && isSpelledOddly && !isNamed(row) && !this.headsNumbers(i))
      );

    // Between spaces, a title has several fields, and may have just as many as an edge.
    const next = below[0].texts();
    if (!next.some(isNumeric) && next.some(isWeightName)) return true;
    if (this.headsNumbers(i)) return false;
    if (row.filled !== this.width) return isSpelledOddly || this.headsNumbers(i + 1);
    const hasWordsForEnds = [0, 1].every((end) => new Column(below, end).isWhole && !isNumeric(row.at(end).text));
    return isSpelledOddly && (hasWordsForEnds || this.headsNumbers(i + 1));
  }

  /** Whether the row has a word for each column, where the body has numbers. */
  private headsNumbers(i: number): boolean {
    const [row, below] = [this.rows[i], this.below(i)];
    const fits = row.filled === this.width || hasRowNumbers(row, below);
    return this.hasNumbers && fits && !row.texts().some(isNumeric) && !isLikeData(row, below);
  }

  private below(i: number): Row[] {
    return this.rows.slice(i + 1);
  }
}

const isNamed = (row: Row): boolean => findEnds(row.texts()) !== undefined || row.texts().some(hintsAtWeight);

/** Whether it begins with two numbers, or a third of its words are vertices further down. */
function isLikeData(row: Row, below: Row[]): boolean {
  if (row.texts().every(isNumeric) || (isNumeric(row.at(0).text) && isNumeric(row.at(1).text))) return true;
  const vertices = new Set(below.flatMap((other) => other.texts().slice(0, 2)));
  const words = row.texts().filter((text) => text !== '' && !isNumeric(text));
  return 3 * words.filter((word) => vertices.has(word)).length >= Math.max(words.length, 1);
}
