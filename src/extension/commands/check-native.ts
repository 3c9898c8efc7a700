/** Asks for a program, its function and its input. The answers are kept with the workspace, and offered the next time. */
import * as vscode from 'vscode';
import { freshSeed } from '../../engine/random/random';
import { baseName } from '../decisions/names';
import { argumentsIn } from '../decisions/typed';
import { EngineProcess } from '../engine-process';
import { inLabel } from '../escape';
import type { Explorers } from '../panels/explorers';
import { pickFile } from '../panels/pickers';
import { requireTrust } from '../panels/task';

const KEY = 'nativeChecks';
const MOST_KEPT = 8;

/** The program and the input are URIs. */
interface Choice {
  readonly program: string;
  readonly function: string;
  readonly input: string;
  readonly args: readonly string[];
}

export async function checkNative(explorers: Explorers, memento: vscode.Memento, target?: unknown): Promise<void> {
  requireTrust('A native program');
  const earlier = memento.get<Choice[]>(KEY, []);
  const program = target instanceof vscode.Uri ? target : undefined;
  const picked = earlier.length > 0 && !program ? await pickEarlier(earlier) : 'other';
  const choice = picked === 'other' ? await ask(program, earlier.at(0)) : picked;
  if (!choice) return;
  const others = earlier.filter((each) => JSON.stringify(each) !== JSON.stringify(choice));
  await memento.update(KEY, [choice, ...others].slice(0, MOST_KEPT));
  explorers.open({ kind: 'check', subject: { kind: 'program', ...choice }, seed: freshSeed() });
}

async function pickEarlier(earlier: readonly Choice[]): Promise<Choice | 'other' | undefined> {
  const items = earlier.map((choice) => ({
    label: inLabel(choice.function),
    description: inLabel(`in ${baseName(choice.program)}, on ${baseName(choice.input)}`),
    choice,
  }));
  const other = { label: 'Another program, function or input…', choice: 'other' as const };
  return (await vscode.window.showQuickPick([...items, other], { title: 'Check Native Program' }))?.choice;
}

async function ask(given?: vscode.Uri, last?: Choice): Promise<Choice | undefined> {
  const program = given ?? (await pickFile('The program to check', last && vscode.Uri.parse(last.program)));
  const name = program && (await pickFunction(program));
  const input = name && (await pickInput(program));
  if (!program || !name || !input) return undefined;
  const typed = await vscode.window.showInputBox({
    title: 'Check Native Program',
    prompt:
      'Its arguments. {} is the input’s path; without it the input goes to standard input. Put one with spaces in quotes.',
    value: '{}',
  });
  if (typed === undefined) return undefined;
  return { program: program.toString(), function: name, input: input.toString(), args: argumentsIn(typed) };
}

/** On Linux, the system's dialog picks either files or folders. */
async function pickInput(program: vscode.Uri): Promise<vscode.Uri | undefined> {
  const kinds = [
    { label: 'A file…', description: 'other inputs are made like it', isFolder: false },
    { label: 'A folder of inputs…', description: 'all of one length', isFolder: true },
  ];
  const kind = await vscode.window.showQuickPick(kinds, { title: 'Where is its secret input?' });
  if (!kind?.isFolder) return kind && pickFile('Its secret input', program);
  const options = { canSelectFiles: false, canSelectFolders: true, defaultUri: vscode.Uri.joinPath(program, '..') };
  return (await vscode.window.showOpenDialog({ ...options, title: 'The folder of its inputs' }))?.[0];
}

async function pickFunction(program: vscode.Uri): Promise<string | undefined> {
  const names = await EngineProcess.once((engine) => engine.functionsOf(program.fsPath));
  const inLibrary = { label: 'A function of a library that it loads…', name: undefined, alwaysShow: true };
  const items = [...names.map((name) => ({ label: inLabel(name), name })), inLibrary];
  const picked = await vscode.window.showQuickPick(items, { title: `Which function of ${baseName(program)}?` });
  return (
    picked &&
    (picked.name ?? vscode.window.showInputBox({ title: 'Check Native Program', prompt: 'The function’s name' }))
  );
}
