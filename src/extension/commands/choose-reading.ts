import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import { FORMATS, formatNamed } from '../../engine/formats/formats';
import type { ReadChoices } from '../../engine/formats/graph-file';
import { withChoice, withEnd, type Reading } from '../../protocol/reading';
import { baseName } from '../decisions/names';
import type { LiveReadings } from '../editor/live-readings';
import { inLabel } from '../escape';
import type { Explorers } from '../panels/explorers';

type Option = readonly [label: string, change: ReadChoices];

interface Question extends vscode.QuickPickItem {
  /** Resolves to what is to change. */
  ask(): PromiseLike<ReadChoices | undefined>;
}

/** Takes any open file for a graph, and asks how to read it. A quick fix gives its `choices`, and nothing is asked. */
export async function chooseReading(
  explorers: Explorers,
  readings: LiveReadings,
  target?: vscode.Uri,
  choices?: ReadChoices,
): Promise<void> {
  const uri = target instanceof vscode.Uri ? target : vscode.window.activeTextEditor?.document.uri;
  if (!uri) throw new UserError('Open a graph file first.');
  if (choices) return explorers.readAgain(uri.toString(), choices);

  const current = explorers.readings.of(uri) ?? {};
  explorers.readings.set(uri.toString(), current);
  const { reading } = (await readings.read(await vscode.workspace.openTextDocument(uri))) ?? {};
  const question = await vscode.window.showQuickPick(questionsOn(current, reading), { title: `Read ${baseName(uri)}` });
  const change = await question?.ask();
  if (change) explorers.readAgain(uri.toString(), withChoice(current, change));
}

/** Without a reading, as after an error, the columns and attributes are not known, and so are typed. */
function questionsOn(current: ReadChoices, reading?: Reading): Question[] {
  const about = (label: string, key: keyof ReadChoices, taken?: string): vscode.QuickPickItem => ({
    label,
    description: inLabel(
      current[key] === undefined ? `automatic${taken ? ` (${taken})` : ''}` : (taken ?? current[key]),
    ),
  });
  const listed = (label: string, key: keyof ReadChoices, taken: string | undefined, options: Option[]): Question => ({
    ...about(label, key, taken),
    async ask() {
      const all: Option[] = [['automatic', { [key]: undefined }], ...options];
      const items = all.map(([text, change]) => ({ label: inLabel(text), change }));
      return (await vscode.window.showQuickPick(items, { title: label }))?.change;
    },
  });
  const typed = (label: string, key: keyof ReadChoices, prompt: string): Question => ({
    ...about(label, key),
    async ask() {
      const text = await vscode.window.showInputBox({ title: label, prompt, value: current[key] });
      return text === undefined ? undefined : { [key]: text.trim() || undefined };
    },
  });

  const formats = FORMATS.map(({ name, title }): Option => [title, { format: name }]);
  const questions = [listed('Format', 'format', reading && formatNamed(reading.format).title, formats)];
  if (reading) {
    const { columns, weightFrom, weightChoices } = reading;
    const end = (label: string, side: 0 | 1): Question[] => {
      if (!columns) return [];
      const options = columns.names.map((name, index): Option => [name, withEnd(columns, side, index)]);
      return [listed(label, 'ends', columns.names[columns.ends[side]], options)];
    };
    questions.push(...end('From', 0), ...end('To', 1));
    const weights = weightChoices.map((weight): Option => [weight, { weight }]);
    questions.push(listed('Weight', 'weight', weightFrom ?? 'none', weights));
  } else {
    questions.push(
      typed('Ends', 'ends', 'Two columns, as A,B: by name, or by number from 1.'),
      typed('Weight', 'weight', 'A column or an attribute, or none.'),
    );
  }
  if (!reading || reading.hasHashtags || current.hashtags) {
    const kinds = ['names', 'comments'].map((hashtags): Option => [hashtags, { hashtags }]);
    questions.push(listed('Hashtags', 'hashtags', undefined, kinds));
  }
  if (Object.keys(current).length > 0)
    questions.push({ label: 'Read automatically', ask: async () => ({ format: undefined, hashtags: undefined }) });
  return questions;
}
