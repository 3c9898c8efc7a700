import type { Box } from '../base/surface';
import { hull, overlap } from './boxes';

/** The work grows exponentially with this. */
const MOST_MOVES = 2;

/**
 * Gives each guest one of the boxes that it wishes for, which it lists best first, so that no two overlap. A guest who
 * finds all of them taken has others move if they can, and otherwise goes without. Earlier guests never lose their seat.
 */
export function seat(wishes: readonly (readonly Box[])[]): (Box | undefined)[] {
  const seats = wishes.map((): Box | undefined => undefined);
  const [guests, reaches] = [[...wishes.keys()], wishes.map(hull)];
  const rivals = reaches.map((reach) => guests.filter((other) => overlap(reaches[other], reach)));

  /** `moving` are those who wait for this guest to get out of their way. */
  function settle(guest: number, moving: readonly number[]): boolean {
    const options = wishes[guest].map((box) => ({
      box,
      others: rivals[guest].filter((other) => seats[other] && overlap(seats[other], box)),
    }));
    seats[guest] = options.find(({ others }) => others.length === 0)?.box;
    if (seats[guest]) return true;
    if (moving.length === MOST_MOVES) return false;
    for (const { box, others } of options) {
      const [other] = others;
      if (others.length > 1 || moving.includes(other)) continue;
      const vacated = seats[other];
      [seats[guest], seats[other]] = [box, undefined];
      if (settle(other, [...moving, guest])) return true;
      [seats[guest], seats[other]] = [undefined, vacated];
    }
    return false;
  }

  for (const guest of guests) settle(guest, []);
  return seats;
}
