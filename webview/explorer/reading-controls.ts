import { shortened } from '../../src/engine/base/wording';
import type { ReadChoices } from '../../src/engine/formats/graph-file';
import type { Setup } from '../../src/protocol/panel';
import { DIRECTIONS, withEnd, type Reading } from '../../src/protocol/reading';
import type { Child } from '../base/dom';
import { fileName } from '../base/file-name';
import { explainTerm } from '../base/terms';
import { button, dropdown, labelled, textField } from '../base/toolkit';

type Choices = readonly (readonly [value: string, text: string])[];

/** The toolkit takes an empty value for no choice at all. */
const AUTOMATIC = '(automatic)';
/** A table may have thousands of columns, and each option takes the toolkit a millisecond. */
const MOST_COLUMNS = 200;

export const plain = (values: readonly string[]): [string, string][] => values.map((value) => [value, value]);

/** How the file is read. There is no `reading` after an error. */
export function readingControls(
  chosen: ReadChoices,
  reading: Reading | undefined,
  formats: Setup['formats'],
  change: (choice: ReadChoices) => void,
  chooseVertexTable: () => void,
): Child[] {
  const list = (label: string, key: keyof ReadChoices, detected: string | undefined, choices: Choices): Child => {
    const automatic = chosen[key] === undefined && detected ? `automatic (${detected})` : 'automatic';
    const control = dropdown(label, [[AUTOMATIC, automatic], ...choices], chosen[key] ?? AUTOMATIC, (value) =>
      change({ [key]: value === AUTOMATIC ? undefined : value }),
    );
    return labelled(label, explainTerm(label), control);
  };
  const columns = reading?.columns && reading.columns.names.length <= MOST_COLUMNS ? reading.columns : undefined;
  const end = (label: string, side: 0 | 1): Child => {
    if (!columns) return undefined;
    const choices = columns.names.map((name, index) => [String(index), name] as const);
    const all = chosen.ends === undefined ? choices : [[AUTOMATIC, 'automatic'] as const, ...choices];
    const control = dropdown(label, all, String(columns.ends[side]), (value) =>
      change(value === AUTOMATIC ? { ends: undefined } : withEnd(columns, side, Number(value))),
    );
    return labelled(label, explainTerm(label), control);
  };
  const typedEnds = (): Child => {
    const enter = (text: string): void => change({ ends: text.trim() || undefined });
    return labelled(
      'Ends',
      explainTerm('Ends'),
      textField('Ends', { id: 'ends', value: chosen.ends, placeholder: 'A,B', enter }),
    );
  };
  const titles = formats.map(({ name, title }) => [name, title] as const);
  const table = chosen.vertices ? shortened(fileName(chosen.vertices)) : 'no table';
  const weights = reading?.weightChoices ?? [...new Set([chosen.weight ?? 'none', 'none'])];
  return [
    list('Format', 'format', reading?.format, titles),
    end('From', 0),
    end('To', 1),
    !columns && (!reading || reading.columns) && typedEnds(),
    list('Weight', 'weight', reading && (reading.weightFrom ?? 'none'), plain(weights)),
    list('Direction', 'direction', reading && (reading.directed ? 'directed' : 'undirected'), plain(DIRECTIONS)),
    button(`Vertices: ${table}`, chooseVertexTable, { id: 'vertex-table', title: explainTerm('Vertices') }),
    (!reading || reading.hasHashtags || chosen.hashtags) &&
      list('Hashtags', 'hashtags', undefined, plain(['names', 'comments'])),
  ];
}
