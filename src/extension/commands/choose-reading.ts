import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import { FORMATS, formatNamed } from '../../engine/formats/formats';
import type { ReadChoices } from '../../engine/formats/graph-file';
import { DIRECTIONS, withChoice, withEnd, type Reading } from '../../protocol/reading';
import { NOT_A_GRAPH, type ChosenReading, type ChosenReadings } from '../chosen-readings';
import { baseName } from '../decisions/names';
import type { GraphDocuments } from '../editor/graph-documents';
import type { LiveReadings } from '../editor/live-readings';
import { inLabel } from '../escape';
import { pickVertexTable } from '../panels/pickers';

type Option = readonly [label: string, change: ReadChoices];

interface Question extends vscode.QuickPickItem {
  /** Resolves to what is to change. */
  ask(): PromiseLike<ReadChoices | undefined>;
}

/**
 * Asks how to read any open file, or whether it is a graph at all. Nothing changes until the user has answered. A quick
 * fix gives its `choices`, and then nothing is asked.
 */
export async function chooseReading(
  { chosen, graphs, readings }: { chosen: ChosenReadings; graphs: GraphDocuments; readings: LiveReadings },
  target?: vscode.Uri,
  choices?: ChosenReading,
): Promise<void> {
  const uri = target instanceof vscode.Uri ? target : vscode.window.activeTextEditor?.document.uri;
  if (!uri) throw new UserError('Open a graph file first.');
  if (choices) return chosen.set(uri.toString(), choices);
  const document = await vscode.workspace.openTextDocument(uri);
  const whether: Verdict = graphs.has(document)
    ? { label: 'Not a graph', description: 'no links, marks or errors on this file', chosen: NOT_A_GRAPH }
    : { label: 'Read as a graph', chosen: {} };
  await askReading(uri, chosen, (await readings.peek(document))?.reading, [whether]);
}

type Verdict = vscode.QuickPickItem & { readonly chosen?: ChosenReading };

/** Asks for one change to the reading of a file, and makes it. */
export async function askReading(
  uri: vscode.Uri,
  chosen: ChosenReadings,
  reading: Reading | undefined,
  verdicts: readonly Verdict[] = [],
): Promise<void> {
  const current = chosen.of(uri);
  const reset =
    current || chosen.isNoGraph(uri) ? [{ label: 'Read automatically', description: 'reset all choices' }] : [];
  const items: (Question | Verdict)[] = [...questionsOn(uri, current ?? {}, reading), ...verdicts, ...reset];
  const picked = await vscode.window.showQuickPick(items, { title: `Read ${baseName(uri)}` });
  if (!picked) return;
  if (!('ask' in picked)) return chosen.set(uri.toString(), picked.chosen);
  const change = await picked.ask();
  if (change) chosen.set(uri.toString(), withChoice(current ?? {}, change));
}

/** Without a reading, as after an error, the columns and attributes are not known, and so are typed. */
function questionsOn(uri: vscode.Uri, current: ReadChoices, reading?: Reading): Question[] {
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
  const directions = DIRECTIONS.map((direction): Option => [direction, { direction }]);
  questions.push(listed('Direction', 'direction', undefined, directions), {
    label: 'Vertices',
    description: current.vertices === undefined ? 'no table' : inLabel(baseName(current.vertices)),
    ask: () => pickVertexTable(uri, current.vertices),
  });
  if (!reading || reading.hasHashtags || current.hashtags) {
    const kinds = ['names', 'comments'].map((hashtags): Option => [hashtags, { hashtags }]);
    questions.push(listed('Hashtags', 'hashtags', undefined, kinds));
  }
  return questions;
}
