/** The engine's messages advise flags and commands of the shell. In the editor they name the control instead. */

/** A flag stands in brackets, after words that make sense without it. */
const FLAG = /\(--([a-z-]+)((?:"[^"]*"|[^)])*)\)/g;

const READING = 'in a panel’s Options, or with Choose How to Read';
const CONTROLS: Readonly<Record<string, string>> = {
  ...{ format: READING, ends: READING, weight: READING, hashtags: READING, directed: READING, vertices: READING },
  'until-finished': 'with Go on until finished',
  ...{
    block: 'in Options',
    memory: 'in Options',
    'pad-vertices': 'Pad V, in Options',
    'pad-edges': 'Pad E, in Options',
  },
  'pad-names': 'with Pad…, before an upload',
  set: 'in its field at the top of the panel',
  store: 'with the setting oblivious.store',
  timeout: 'on the command line only',
};

const COMMANDS: readonly (readonly [RegExp, string])[] = [
  [/"oblivious delete[^"]*"/g, 'Delete… on its card'],
  [/"oblivious upload"/g, 'Upload Graph…'],
  [/`oblivious clean .*? --remove`/g, 'Remove Leftovers of Runs…'],
];

export function forEditor(message: string): string {
  const named = message.replace(FLAG, (all, flag: string) =>
    Object.hasOwn(CONTROLS, flag) ? `(${CONTROLS[flag]})` : all,
  );
  return COMMANDS.reduce((text, [command, title]) => text.replace(command, title), named);
}
