// The build's proof of the built-in algorithms must fail on a leak that is planted anywhere between the core and the output.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENGINE, proveBuiltIns, suspectsOf } from '../../../scripts/proof/built-ins';
import { CATALOG } from '../../../src/engine/catalog/catalog';
import { oblivious } from '../../support/cli';

const PLANTED: Record<string, [algorithm: string, file: string, piece: string, leaky: string]> = {
  'a round of the paper': ['mst', 'graphs/boruvka.ts', 'rootLabels(pointers)', 'rootLabels(pointers.slice(0, roots))'],
  'the fastest method': [
    'mst',
    'graphs/sweeps.ts',
    `range(session, end - first, 'node')`,
    `range(session, next[0], 'node')`,
  ],
  'list ranking': [
    'tree',
    'trees/list-ranking.ts',
    'if (wanted > 0) session.fail(',
    'if (wanted > 0) throw new Error(',
  ],
  'a coin': [
    'lca',
    'trees/list-ranking.ts',
    'i < jumps(nodes.length);',
    'i < jumps(nodes.length) + (nodes.session.coins() & 1);',
  ],
  'the true size': [
    'ears',
    'catalog/ears.ts',
    'firstEars(edges, input.parameters.vertices)',
    'firstEars(edges, input.realVertices)',
  ],
  arranging: [
    'components',
    'catalog/result-tables.ts',
    'return { members,',
    'return { members: members.slice(0, count),',
  ],
  'the look-up': ['tree', 'stored/look-up.ts', 'if (needs.length > 0)', 'if (numbers.size > 0)'],
  naming: [
    'sort',
    'stored/naming.ts',
    'const table = await',
    'await rows.forEach(() => stored.namePieces("x").save("x")); const table = await',
  ],
  'a failure': ['biconnected', 'runs/requests.ts', 'if (json)', 'if (json && !isSilent)'],
  'a raw block': [
    'st-numbering',
    'graphs/st-numbering.ts',
    'const { session } = members;',
    'const { session } = members; await session.allocate("x", members.layout, 1);',
  ],
};

function planted([, file, piece, leaky]: (typeof PLANTED)[string]): Record<string, string> {
  const source = readFileSync(join(ENGINE, file), 'utf8');
  assert.ok(source.includes(piece), `${file} must have this: ${piece}`);
  return { [join(ENGINE, file)]: source.replace(piece, leaky) };
}

describe('the proof of the built-in algorithms', () => {
  for (const [where, leak] of Object.entries(PLANTED))
    it(`has a suspect for a leak in ${where}`, () =>
      assert.notEqual(suspectsOf({ name: leak[0] }, planted(leak)).length, 0));

  it('fails the build, and names the line', () =>
    assert.throws(
      () => proveBuiltIns(planted(PLANTED['a round of the paper'])),
      /mst is not proved.*boruvka\.ts:\d+: This length/s,
    ));

  it('would not prove a leaky baseline', () => {
    for (const algorithm of CATALOG.filter(({ nature }) => nature === 'leaky'))
      assert.notEqual(suspectsOf(algorithm).length, 0);
  });

  it('is what the built command goes by', () => {
    const check = (name: string, ...flags: string[]) =>
      JSON.parse(oblivious(['check', name, 'examples/islands.edges', '--json', '--runs', '3', ...flags]).stdout);
    for (const method of ['always', 'never']) assert.equal(check('mst', '--shortcuts', method).proved, true);
    assert.deepEqual([check('kruskal').proved, check('kruskal-oram').proved], [false, false]);
    assert.match(
      oblivious(['diff', 'ears', 'examples/islands.edges']).stdout,
      /^Identical.* Proved for every input of this size/,
    );
  });
});
