import type { Algorithm } from './algorithm';

/** The build puts here the names of the algorithms whose sources it has proved. Code that was not built has no proof. */
declare const PROVED_ALGORITHMS: readonly string[] | undefined;

export function isProvedBuiltIn({ name, nature }: Pick<Algorithm, 'name' | 'nature'>): boolean {
  return nature === 'oblivious' && typeof PROVED_ALGORITHMS !== 'undefined' && PROVED_ALGORITHMS.includes(name);
}
