/** A point of a cost curve, and its row in CSV. */
import { csvCell } from '../base/csv-cell';
import type { Parameters } from '../catalog/parameters';
import type { Totals } from '../trace/trace';

export interface CostPoint extends Totals, Pick<Parameters, 'vertices' | 'edges' | 'block' | 'memory'> {
  readonly algorithm: string;
  /** The paper's bound on I/Os with its constant taken as 1, or null for a baseline. */
  readonly bound: number | null;
}

const COLUMNS = [
  'algorithm',
  'vertices',
  'edges',
  'block',
  'memory',
  'reads',
  'writes',
  'bytes',
  'roundTrips',
  'bound',
] as const;

export const USUAL_MAX_EDGES = 2 ** 13;

export const COST_CSV_HEADER = COLUMNS.join();

export function costCsvRow(point: CostPoint): string {
  return COLUMNS.map((column) => csvCell(point[column])).join();
}
