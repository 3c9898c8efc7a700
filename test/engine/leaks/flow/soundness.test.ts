// Whenever the search finds a witness, the analysis must have a suspect.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { prove } from '../../../../src/engine/leaks/flow/prove';
import { Referee } from '../../../../src/engine/leaks/game/referee';
import { Search } from '../../../../src/engine/leaks/game/search';
import { Random } from '../../../../src/engine/random/random';
import { loadAlgorithm } from '../../../../src/engine/user-code/load';
import { Program } from '../../../../src/engine/user-code/program';
import { ROOT } from '../../../support/cli';
import { graphOf } from '../../../support/graphs';
import { FILE } from '../../../support/programs';
import { randomProgram } from './random-programs';

const PROGRAMS = Number(process.env.SOUNDNESS_PROGRAMS ?? 1500);

/** Each rule is taken out by deleting or replacing a piece of its source. */
const RULES: Record<string, [file: string, piece: string, replacement?: string]> = {
  'whether a callback runs is secret': ['api.ts', `outer.decidedBy('callback', rowAt(outer))`, 'outer'],
  'an index is shown': ['api.ts', `shown(call, 'index'), rowAt`, 'call.argument(0), rowAt'],
  'a length is shown': ['api.ts', `shown(call, 'length'), shown`, 'call.argument(0), shown'],
  'an assignment tells that it ran': ['patterns.ts', '.dependsOn(here.control.cell)'],
  'a write to an object tells that it ran': ['properties.ts', '.dependsOn(here.control.cell, object)'],
  'a push tells that it ran': ['methods.ts', '.dependsOn(call.here.control.cell, by)'],
  'a function runs as its caller does': ['calls.ts', 'frame.control.follows(here.control);'],
  'a return tells that it was reached': ['statements.ts', '.dependsOn(control.cell)'],
  'a jump decides what follows it': ['statements.ts', 'jumps.length > 0', 'false'],
  'a throw is seen': ['statements.ts', `here.request('throw');`, ';'],
  'a yield tells that it was reached': ['expressions.ts', 'yielded?.shape.dependsOn(here.control.cell, count);'],
  'a version holds what the one before did': ['variables.ts', 'newVersion(before)', 'newVersion()'],
  'arguments that differ depend on the branch': ['call-sites.ts', '.dependsOn(...balanced.choices[i])'],
  'a block can overflow': ['block-lengths.ts', 'doubtful.length > 0', 'false'],
  'a caught error is secret': ['statements.ts', 'here.analysis.solver.vagueSources.push(error);', ';'],
};

async function proveWithout([file, piece, replacement = '']: (typeof RULES)[string]): Promise<typeof prove> {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, 'src/engine/leaks/flow/prove.ts')],
    ...{ bundle: true, write: false, platform: 'node', packages: 'external' },
    plugins: [
      {
        name: 'mutation',
        setup: ({ onLoad }) =>
          onLoad({ filter: /leaks.flow/ }, ({ path }) => {
            const source = readFileSync(path, 'utf8');
            if (basename(path) !== file) return undefined;
            assert.equal(source.split(piece).length, 2, `${file} must have this once: ${piece}`);
            return { contents: source.replace(piece, replacement), loader: 'ts' };
          }),
      },
    ],
  });
  const module = { exports: { prove } };
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(__filename));
  return module.exports.prove;
}

describe('the flow analysis, against the search', () => {
  const [leaking, others]: string[][] = [[], []];
  const provedBy = (analysis: typeof prove) => (source: string) =>
    analysis(new Program(FILE, source)).suspects.length === 0;

  before(async function () {
    this.timeout(Math.max(this.timeout(), 200 * PROGRAMS));
    const random = new Random(17);
    for (let i = 0; i < PROGRAMS; i++) {
      const source = randomProgram(random);
      const referee = new Referee(loadAlgorithm(FILE, source), new Random(i));
      const { pair } = await new Search(referee, graphOf('a-b, b-c, a-c'), { block: 1 }, { runs: 8 }).play(() => {});
      (pair ? leaking : others).push(source);
    }
  });

  it('proves no random program that has a witness, and does prove many others', () => {
    assert.deepEqual(leaking.filter(provedBy(prove)), []);
    assert.ok(leaking.length > PROGRAMS / 10, `${leaking.length} leak`);
    assert.ok(others.filter(provedBy(prove)).length > others.length / 2);
  });

  for (const [rule, mutation] of Object.entries(RULES)) {
    it(`fails that test without the rule that ${rule}`, async () =>
      assert.ok(leaking.some(provedBy(await proveWithout(mutation)))));
  }
});
