/** Which panel a job goes to, and where in the window. */
import { codeOf, filesOf, sideCount, type PanelJob } from '../../protocol/job';

/** `aside` is the column that our panels share next to the editors, and `wide` the full width of the editors. */
export type Room = 'aside' | 'wide' | { readonly after: number };

/** A check stays beside the code that it is about. */
export const usualRoom = ({ kind }: PanelJob): Room => (kind === 'compare' ? 'wide' : 'aside');

/** A file has one comparison, and a run panel for each algorithm, so two graphs never mix. */
export function takesPlaceOf(job: PanelJob, shown: PanelJob): boolean {
  const isAlike = filesOf(job)[0] === filesOf(shown)[0] && sideCount(job) === sideCount(shown);
  return isAlike && (job.kind !== 'run' || codeOf(job) === codeOf(shown));
}

/** An editor group, and whether text may go on top of it: a panel or the walkthrough must not be covered. */
export interface Group {
  readonly column: number;
  readonly takesText: boolean;
  readonly showsTheFile: boolean;
}

/** Where to show a line of a file. Undefined if that would cover something. */
export function columnForText(groups: readonly Group[]): number | undefined {
  return (groups.find(({ showsTheFile }) => showsTheFile) ?? groups.find(({ takesText }) => takesText))?.column;
}
