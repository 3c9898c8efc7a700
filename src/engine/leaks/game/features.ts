import { Timeline } from '../../trace/timeline';
import { isAccess, Op, type Trace } from '../../trace/trace';

/** Numbers that Bob could compute from a trace, by name. One that a trace lacks counts as 0. */
export type Features = Map<string, number>;

const LAGS = [1, 2, 3, 4];
const PROBES = 12;

/**
 * Totals, and for each array that is read piecemeal: where its reads fall, how far each jumps from the last few, and
 * which blocks a sample of them touch. A leak that none of these reflects goes unseen.
 */
export function featuresOf(trace: Trace): Features {
  const { ops, opens, arrays, starts } = trace.events;
  const features: Features = new Map(Object.entries({ ...trace.totals, requests: ops.length }));
  features.set('the blocks allocated', new Timeline(trace).height);

  // A request is summed up by its last run: for a path in a tree, that is the leaf.
  const streams = new Map<number, number[]>();
  for (let i = 0; i < ops.length; i++) {
    if (!isAccess(ops[i]) || opens[i + 1] === 0) continue;
    const key = 2 * arrays[i] + ops[i];
    if (!streams.get(key)?.push(starts[i])) streams.set(key, [starts[i]]);
  }
  for (const [key, blocks] of streams) {
    const name = `${key % 2 === Op.read ? 'reads' : 'writes'} of “${trace.arrays[key >> 1].name}”`;
    // Arrays of one name, such as those of successive rounds, add up.
    const add = (what: string, value: number): unknown =>
      features.set(`${what} ${name}`, (features.get(`${what} ${name}`) ?? 0) + value);
    add('the number of', blocks.length);
    add('the mean block of', blocks.reduce((sum, block) => sum + block, 0) / blocks.length);
    add('the distinct blocks among', new Set(blocks).size);
    add(
      'the drift of',
      blocks.reduce((sum, block, i) => sum + block * (2 * i - blocks.length), 0),
    );
    for (const lag of LAGS) {
      const jumps = blocks.slice(lag).map((block, i) => block - blocks[i]);
      add(
        `the distance at lag ${lag} between`,
        jumps.reduce((sum, jump) => sum + Math.abs(jump), 0),
      );
      add(`the repeats at lag ${lag} among`, jumps.filter((jump) => jump === 0).length);
      add(`the ascents at lag ${lag} among`, jumps.filter((jump) => jump > 0).length);
    }
    for (let probe = 0; probe < PROBES; probe++) {
      add(`sample ${probe + 1} of`, blocks[Math.floor((probe * blocks.length) / PROBES)]);
    }
  }
  return features;
}
