import type { Box } from '../base/surface';
import { hull, overlap } from './boxes';

/** The work grows exponentially with this. */
const MOST_MOVES = 2;

/**
 * Gives each label one of its candidate boxes, which are listed best first, so that no two overlap. If all of a label's
 * boxes are taken, earlier labels move aside where they can, and otherwise it is left out. They are never left out for it.
 */
export function placeLabels(candidates: readonly (readonly Box[])[]): (Box | undefined)[] {
  const placed = candidates.map((): Box | undefined => undefined);
  const [labels, reaches] = [[...candidates.keys()], candidates.map(hull)];
  const neighbours = reaches.map((reach) => labels.filter((other) => overlap(reaches[other], reach)));

  /** `moving` are the labels that wait for this one to get out of their way. */
  function place(label: number, moving: readonly number[]): boolean {
    const options = candidates[label].map((box) => ({
      box,
      others: neighbours[label].filter((other) => placed[other] && overlap(placed[other], box)),
    }));
    placed[label] = options.find(({ others }) => others.length === 0)?.box;
    if (placed[label]) return true;
    if (moving.length === MOST_MOVES) return false;
    for (const { box, others } of options) {
      const [other] = others;
      if (others.length > 1 || moving.includes(other)) continue;
      const vacated = placed[other];
      [placed[label], placed[other]] = [box, undefined];
      if (place(other, [...moving, label])) return true;
      [placed[label], placed[other]] = [undefined, vacated];
    }
    return false;
  }

  for (const label of labels) place(label, []);
  return placed;
}
