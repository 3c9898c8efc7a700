/** An array of integers that all start as NONE, four to an item of Path ORAM. */
import { UserError } from '../base/errors';
import { NONE } from '../primitives/layout';
import { accessCost, PACKED, PathOram, planOram, type OramPlan } from '../primitives/path-oram';
import type { Machine, Session } from '../primitives/session';

export interface IntegerOram extends Disposable {
  /** Replaces an entry by what `change` makes of it, and returns the old value. Bob sees one random path. */
  update(index: number, change: (value: number) => number): Promise<number>;
}

function planFor(machine: Machine, entries: number, room: number): OramPlan {
  const plan = planOram(machine, Math.ceil(entries / PACKED.width), room);
  if (plan.room <= room) return plan;
  const needed = plan.room + machine.memory - room;
  throw new UserError(
    `Path ORAM keeps a path and a stash in private memory, for which M must be at least ${needed} here.`,
  );
}

export function updateCost(machine: Machine, entries: number, spare: number): ReturnType<typeof accessCost> {
  return accessCost(machine, planFor(machine, entries, machine.memory - spare));
}

/** It leaves `spare` records of private memory to its user. */
export async function openOram(session: Session, entries: number, spare: number): Promise<IntegerOram> {
  const plan = planFor(session, entries, session.privateMemory.available - spare);
  const oram = await PathOram.open(session, plan, PACKED, 'ORAM tree');
  const state = oram.newState(plan.kept);
  return {
    async update(index, change) {
      let old = NONE;
      await oram.access(state.words, Math.floor(index / PACKED.width), (words, at) => {
        old = words[at + (index % PACKED.width)];
        words[at + (index % PACKED.width)] = change(old);
      });
      return old;
    },
    [Symbol.dispose]: state[Symbol.dispose],
  };
}
