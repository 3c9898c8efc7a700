/** Where the splitters stand and which parts are open. The extension keeps it for the next panel. */
import type { Arrangement } from '../../src/protocol/panel';

let current: Arrangement = {};
let remember: ((changes: Arrangement) => void) | undefined;

/** Only the first call counts, since after it this page knows better. */
export function restoreArrangement(remembered: Arrangement, keep: (changes: Arrangement) => void): void {
  if (!remember) current = remembered;
  remember = keep;
}

export function arranged<T extends number | boolean>(name: string, usual: T): T {
  return typeof current[name] === typeof usual ? (current[name] as T) : usual;
}

export function rearrange(name: string, value: number | boolean): void {
  current = { ...current, [name]: value };
  remember?.({ [name]: value });
}
