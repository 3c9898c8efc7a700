/** The engine's own needs Node. */
export const freshSeed = (): number => Math.floor(Math.random() * 2 ** 31);
