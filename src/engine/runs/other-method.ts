/** What a run would have cost by the other method: with shortcuts if it had none, and without if it had. */
import { describeAccesses, estimate } from './estimate';
import { methodOf } from './describe';
import type { Run } from './run';
import { accessCount } from '../trace/trace';

/** A dry run of more edges would hardly ever finish in its time, and nobody should wait for this figure. */
const EXACT_UP_TO = 30_000;

/** Such as `fastest: 1,201 I/Os`. Undefined unless the algorithm is oblivious and the method makes a difference. */
export async function describeOtherMethod(run: Run): Promise<string | undefined> {
  const { algorithm, parameters, io } = run;
  if (algorithm.nature !== 'oblivious') return undefined;
  const other = { ...parameters, shortcuts: !parameters.shortcuts };
  const whole = other.shortcuts || other.edges <= EXACT_UP_TO ? 700 : 0;
  const expected = await estimate({ ...run, parameters: other }, { whole, samples: 60 });
  return expected.accesses === accessCount(io) ? undefined : `${methodOf(other)}: ${describeAccesses(expected)}`;
}
