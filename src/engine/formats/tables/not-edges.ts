/** Tells a table with an edge in each row from one of vertices or of points, and from edges that are laid out otherwise. */
import { hintsAtWeight } from '../builder/weight-names';
import { advise, quote, type Way } from '../text/messages';
import { byNumbers, isCoordinateName, isIndexName, isVertexName } from './column-names';
import { Column } from './column-values';
import type { Sample } from './table';

/** Refuses a table that holds edges, but not in two columns. */
export function checkLayout({ table, rows, names, width }: Sample, columns: Column[]): void {
  const refuse = (message: string): never => {
    throw table.source.error(advise(message, ['take the first two columns as the ends', { ends: '1,2' }]), rows[0]);
  };
  const isLong = !names && rows.length === 2 && width > 4 && rows[0].filled === rows[1].filled;
  if (isLong && columns.every(({ isWhole }) => isWhole))
    refuse('This looks like two rows with an edge in each column, as in an edge_index. Transpose it.');
  if (!names?.includes('interaction')) return;
  const joined = columns.find(
    ({ values }) => values.length > 0 && values.every((value) => /. \(\D{1,60}\) ./.test(value)),
  );
  if (joined)
    refuse(
      `Column ${joined.index + 1} has both ends in one cell, as Cytoscape writes them. Export the network as SIF or GraphML.`,
    );
}

/** Refuses the table if `u` and `v` cannot be its ends, and gives a notice if they may not be. */
export function checkIsEdges(sample: Sample, u: Column, v: Column): void {
  const { table, rows, names, width } = sample;
  if (rows.length === 0) return;
  const both = names
    ? `${quote(names[u.index])} and ${quote(names[v.index])}`
    : `columns ${u.index + 1} and ${v.index + 1}`;
  const anyway: Way = [`take ${both} as the ends all the same`, { ends: byNumbers([u.index, v.index], names) }];
  const refuse = (what: string, ...others: Way[]): never => {
    throw table.source.error(advise(`This looks like a table of ${what}`, ...others, anyway), rows[0]);
  };
  const doubt = (reason: string): void =>
    table.source.notice(advise(`Took ${both} as the ends of each edge, though ${reason}`).keeping(anyway), rows[0]);

  const isWeighted = names?.some(hintsAtWeight) && u.index === 0;
  const hasCoordinates =
    !isWeighted && [u, v].some((end) => end.isNumeric && isCoordinateName(names?.[end.index] ?? ''));
  const isIdAndPoint = u.countsRows && width > 2 && v.isNumeric && v.values.every((value) => value.includes('.'));
  if (hasCoordinates || u.isFractional || v.isFractional || isIdAndPoint) {
    const areWhole = u.isWhole && !v.isFractional;
    const mayBeNames =
      u.isNumeric && (areWhole || u.recurs(v) >= 3 / 4) && !isIdAndPoint && !(hasCoordinates && u.index > 0);
    if (mayBeNames) return doubt('they may be the coordinates of points.');
    refuse('points or measurements, not of edges. Points are read from a TSPLIB file, as a complete graph.');
  }
  if (u.joins(v) > 0 && u.isNumeric === v.isNumeric) return;

  const ownRow = u.isUnique || rows.length === 1;
  const hasValues = ownRow && v.isNumeric && !u.isNumeric && u.joins(v) === 0;
  const isLabelled = u.index === 0 ? isVertexName(names?.[0] ?? '') : isVertexName(names?.[u.index] ?? '');
  const isIndexed = u.index > 0 && isIndexName(names?.[0] ?? '') && names?.[0] !== '' && rows.length > 2 && width > 3;
  // Measurements differ from row to row, where numbered vertices recur.
  const mayBeEnds = !v.isUnique;
  if (names && ownRow && ((hasValues && !mayBeEnds) || isLabelled || isIndexed)) {
    const isAllNumbers = width > 2 && names.every((_, index) => index === 0 || new Column(rows, index).isNumeric);
    const twoMode: Way[] = isAllNumbers ? [['join its rows to its columns', { format: 'two-mode' }]] : [];
    refuse('vertices, with a row for each, not of edges. Its edges may be in another file.', ...twoMode);
  }
  if (hasValues && (names || rows.length > 2)) doubt('they may be vertices and their values.');
  else if (!u.isNumeric && rows.length > 2 && u.recurs(v) === 0)
    doubt('no name occurs twice, so this may be no graph.');
}
