import type { BlockStore } from './block-store';

const done = async (): Promise<void> => {};

/** The server of a dry run, which makes every request of a run and moves no data. */
export const NULL_STORE: BlockStore = { allocate: done, read: async () => [], write: done, free: done, close: done };
