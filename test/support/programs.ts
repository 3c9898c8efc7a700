import { Program } from '../../src/engine/user-code/program';
import { prove } from '../../src/engine/leaks/flow/prove';

export const FILE = 'own.oblivious.ts';

/** A user's file with this body. It begins on the first line, so the body's lines keep their numbers. */
export const sourceWith = (body: string) =>
  `import { float, NONE } from 'oblivious-graph-explorer'; export default async function (context: any) { const { edges, vertices, block, range, array, round, random, fail, setting } = context; ${body}\n}\n`;

/** The line that ends in `// here`. */
export const markedLine = (source: string) => 1 + source.split('\n').findIndex((text) => text.endsWith('// here'));

export const suspectsIn = (body: string) => prove(new Program(FILE, sourceWith(body))).suspects;
