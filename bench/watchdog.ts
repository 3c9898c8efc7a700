/** Another extension in the same host, which notes how late a timer's ticks come, and why. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Editor } from '../scripts/editor/driver';
import { atMost, ms, type Figure } from './measure';

/** From one tick to the next, in milliseconds. Only Linux tells the last two. */
interface Gap {
  readonly start: number;
  readonly length: number;
  readonly computing: number;
  /** Ready to run, while other threads had every core. */
  readonly queueing: number;
}

const SHORTEST = 12;

export const WATCHDOG = {
  'bench.watchdog-1.0.0/package.json': JSON.stringify({
    ...{ name: 'watchdog', publisher: 'bench', version: '1.0.0', engines: { vscode: '^1.90.0' } },
    ...{ main: 'main.js', activationEvents: ['*'] },
  }),
  'bench.watchdog-1.0.0/main.js': `exports.activate = () => {
    const fs = require('fs');
    const log = require('vscode').workspace.workspaceFolders[0].uri.fsPath + '/../gaps';
    const spent = () => (process.platform === 'linux' ? fs.readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ').map((ns) => ns / 1e6) : [0, 0]);
    const read = () => {
      const [[computing, queueing], time] = [spent(), Date.now()];
      // Losing the core between the two readings would put the wait in one gap, and its length in another.
      return spent()[1] === queueing ? { time, computing, queueing } : read();
    };
    let last = read();
    setInterval(() => {
      const now = read();
      const gap = { start: last.time, length: now.time - last.time, computing: now.computing - last.computing, queueing: now.queueing - last.queueing };
      if (gap.length > ${SHORTEST}) fs.appendFileSync(log, JSON.stringify(gap) + '\\n');
      last = read();
    }, 10);
  };`,
};

export function longestPause(work: string, editor: Editor, since: number): Figure[] {
  const lines = readFileSync(join(editor.folder, '../gaps'), 'utf8').split('\n').slice(0, -1);
  const gaps = lines.map((line) => JSON.parse(line) as Gap).filter(({ start }) => start >= since);
  const longest = (lengthOf: (gap: Gap) => number): number => Math.max(SHORTEST, ...gaps.map(lengthOf));
  return [
    atMost(
      work,
      longest(({ length, queueing }) => length - queueing),
      100,
      'ms',
    ),
    { work: 'Its longest stretch of computing', measured: ms(longest(({ computing }) => computing)) },
    { work: 'Its longest pause with queueing for a core counted', measured: ms(longest(({ length }) => length)) },
  ];
}
