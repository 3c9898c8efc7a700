import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/engine/random/random';
import { ROOT } from './cli';

export const CASES = join(ROOT, 'test/fixtures/native/cases.c');

export function compile(source: string, program: string, ...flags: string[]): string {
  execFileSync(source.endsWith('.cpp') ? 'c++' : 'cc', ['-O2', '-g', '-pthread', ...flags, source, '-o', program]);
  return program;
}

export function secret(length: number, seed = 1): Uint8Array {
  const random = new Random(seed);
  return Uint8Array.from({ length }, () => random.below(256));
}

export const linesWith = (file: string, text: string) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((line, i) => (line.includes(text) ? i + 1 : []));

export const linesOf = (places: { line: number }[]) =>
  [...new Set(places.map(({ line }) => line))].sort((a, b) => a - b);
