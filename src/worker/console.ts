import { Console } from 'node:console';
import { Writable } from 'node:stream';

/** A callback that logs each row of a large table would flood the editor. */
const MAX_CHARACTERS = 200_000;

/** Sends what a user's algorithm logs to the editor. */
export class AlgorithmConsole {
  /** A check runs the algorithm hundreds of times, and only the runs that are shown should be heard. */
  muted = false;
  private room = MAX_CHARACTERS;

  constructor(private readonly send: (text: string) => void) {
    const write = (chunk: unknown, _: unknown, done: () => void): void => (this.write(String(chunk)), done());
    globalThis.console = new Console(new Writable({ write, decodeStrings: false }));
  }

  private write(text: string): void {
    if (this.muted || this.room <= 0) return;
    const shown = text.slice(0, this.room);
    // Each message costs the editor more than its few characters do.
    this.room -= Math.max(text.length, 100);
    this.send(this.room > 0 ? shown : `${shown}… The rest of this run’s output is left out.\n`);
  }
}
