import { count as figure, counted } from '../../base/wording';
import type { Fix, ReadChoices } from '../graph-file';

export { counted, figure };

const LONGEST_QUOTE = 40;

/** Text from a file, made fit for a one-line message. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{Cc}+/gu, ' ')}"`;
}

export function miscount(declared: number, found: number, one: string, many?: string): string {
  const hint = found < declared ? ' It may be cut short.' : '';
  return `The header declares ${counted(declared, one, many)}, but the file has ${figure(found)}.${hint}`;
}

/** A few words for a way to read a file, and the options that choose it. */
export type Way = readonly [words: string, options: ReadChoices];

/** A message, and the options that it suggests. An editor offers those as quick fixes. */
export class Advice {
  constructor(
    readonly message: string,
    readonly fixes: readonly Fix[] = [],
    /** The message without its remedies. */
    readonly fault = message,
  ) {}

  /** With a first fix that confirms what was done. */
  keeping(taken: Way): Advice {
    return new Advice(this.message, [fixFor(taken), ...this.fixes]);
  }
}

/** A message that goes on "To ignore weights, choose…" for each remedy, whose words begin with a verb. */
export function advise(message: string, ...remedies: Way[]): Advice {
  const sentences = remedies.map(([purpose, options]) => `To ${purpose}, ${choose(options)}.`);
  return new Advice([message, ...sentences].join(' '), remedies.map(fixFor), message);
}

/** For what can be read in two ways, whose words are nouns: "Read X as a header. To read it as an edge, choose…" */
export function inDoubt(what: string, taken: Way, other: Way, reason = ''): Advice {
  return new Advice(
    `Read ${what} as ${taken[0]}${reason && `, ${reason}`}. To read it as ${other[0]}, ${choose(other[1])}.`,
    [taken, other].map(([words, options]) => fixFor([`read ${what} as ${words}`, options])),
  );
}

function fixFor([words, options]: Way): Fix {
  return { title: words[0].toUpperCase() + words.slice(1), options };
}

/** The editor puts the name of its control in place of the flags. */
function choose(options: ReadChoices): string {
  const chosen = Object.entries<string>(options);
  const words = chosen.map(([option, value]) => `the ${option} ${quote(value)}`);
  const flags = chosen.map(([option, value]) => `--${option} ${/^\w[\w,-]*$/.test(value) ? value : quote(value)}`);
  return `choose ${words.join(' and ')} (${flags.join(' ')})`;
}
