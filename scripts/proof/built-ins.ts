/** Passes the real sources of the oblivious algorithms through the analysis that users' files get. */
import { join } from 'node:path';
import type { Algorithm } from '../../src/engine/catalog/algorithm';
import { CATALOG } from '../../src/engine/catalog/catalog';
import { prove } from '../../src/engine/leaks/flow/prove';
import type { Suspect } from '../../src/engine/leaks/flow/suspects';
import { Program } from '../../src/engine/user-code/program';
import { coreOf } from './core';

export const ENGINE = join(__dirname, '../../src/engine');

/** @param changed by path, texts that count in place of those on disk. */
export function suspectsOf({ name }: Pick<Algorithm, 'name'>, changed?: Record<string, string>): readonly Suspect[] {
  const exported = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const entry = `import { ${exported} } from '../../src/engine/catalog/${name}';
    import { everyRun } from './every-run';
    export default (core) => everyRun(${exported}, core);`;
  return prove(new Program(join(__dirname, 'entry.ts'), entry, changed), coreOf(ENGINE)).suspects;
}

/** The names of all of them. Throws if one has a suspect. */
export function proveBuiltIns(changed?: Record<string, string>): string[] {
  return CATALOG.filter(({ nature }) => nature === 'oblivious').map((algorithm) => {
    const suspects = suspectsOf(algorithm, changed).map(({ file, line, reason }) => `${file}:${line}: ${reason}`);
    if (suspects.length > 0) throw new Error([`${algorithm.name} is not proved oblivious.`, ...suspects].join('\n'));
    return algorithm.name;
  });
}
