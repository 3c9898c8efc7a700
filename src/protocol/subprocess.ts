/** Between a host and a process that runs the engine for it, whatever that process is for. */

/** Where a run keeps its data. */
export interface RunData {
  readonly store: string;
  readonly runId: string;
}

/** What the child says of the things that it makes, so that the parent can remove them if the child dies. */
export interface ParentListener {
  storeOpening(run: RunData): void;
  storeClosed(runId: string): void;
  /** A file that is renamed once it is whole, or a folder that is removed after use. */
  draftBegun(path: string): void;
  /** A program that leads a process group of its own. */
  programStarted(pid: number): void;
  programEnded(pid: number): void;
}

export interface ChildApi {
  /** Is answered unless the child is stuck. */
  ping(): void;
  /** Ends the runs under way. Rejects with where their data was left, if any was. */
  closeStores(): void;
}
