import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Session } from '../../../src/engine/primitives/session';
import { Random } from '../../../src/engine/random/random';
import { rankCycles } from '../../../src/engine/trees/list-ranking';
import { check, contents, machines, tableOf } from '../../support/tables';

/** A permutation made of cycles of one length, or a random one. */
function links(length: number, cycle: number, seed: number) {
  const random = new Random(seed);
  const [order, keys] = [random.permutation(length), random.permutation(length)];
  const after = (i: number) => ((i + 1) % cycle === 0 || i + 1 === length ? i - (i % cycle) : i + 1);
  return Array.from(order, (id, i) => ({ id, next: cycle > 0 ? order[after(i)] : i, key: keys[id] }));
}

async function rank(session: Session, nodes: ReturnType<typeof links>) {
  const ranks = await rankCycles(await tableOf(session, ['id', 'next', 'key'], nodes));
  return contents(ranks.map(['least', 'distance']));
}

function walked(nodes: ReturnType<typeof links>) {
  const byId = nodes.toSorted((a, b) => a.id - b.id);
  return byId.map(({ id }) => {
    const keys = [byId[id].key];
    for (let at = byId[id].next; at !== id; at = byId[at].next) keys.push(byId[at].key);
    return { least: Math.min(...keys), distance: keys.indexOf(Math.min(...keys)) };
  });
}

describe('list ranking', () => {
  const roomy = { block: 32, memory: 512, shortcuts: false };

  it('ranks short lists on any machine', () =>
    check(
      40,
      fc.asyncProperty(machines, fc.nat(90), fc.nat(9), fc.nat(), async (machine, ...shape) => {
        assert.deepEqual(await rank(new Session(machine), links(...shape)), walked(links(...shape)));
      }),
    ));

  it('ranks lists that are just long enough to splice', () =>
    check(
      10,
      fc.asyncProperty(machines, fc.integer({ min: 250, max: 450 }), fc.nat(9), fc.nat(), async (machine, ...shape) => {
        const session = new Session({ ...machine, memory: 4 * machine.memory, shortcuts: false });
        assert.deepEqual(await rank(session, links(...shape)), walked(links(...shape)));
        assert.equal(session.failure, undefined);
      }),
    ));

  it('splices long lists, with one trace whatever their cycles and the coins', async () => {
    const digests = new Set<string>();
    for (const cycle of [0, 1, 2, 3, 100, 3000]) {
      const session = new Session(roomy);
      const nodes = links(3000, cycle, cycle);
      assert.deepEqual(await rank(session, nodes), walked(nodes));
      assert.equal(session.failure, undefined);
      const { digest, rounds } = session.recorder.finish();
      assert.ok(rounds.some(({ name }) => name === 'splice 3'));
      digests.add(digest);
    }
    assert.equal(digests.size, 1);
  });

  it('reports unlucky coins, after the usual trace', async () => {
    const [lucky, unlucky] = [new Session(roomy), new Session(roomy, { coins: () => 0 })];
    for (const session of [lucky, unlucky]) await rank(session, links(3000, 3000, 1));
    assert.match(unlucky.failure ?? '', /unlucky/);
    assert.equal(unlucky.recorder.finish().digest, lucky.recorder.finish().digest);
  });
});
