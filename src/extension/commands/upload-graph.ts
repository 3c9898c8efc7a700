/** Asks where to store a graph, shows how it was read and what Bob would learn, and only then sends it. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import * as vscode from 'vscode';
import { messageOf, UserError } from '../../engine/base/errors';
import { typedCount } from '../../engine/base/typed-count';
import { count } from '../../engine/base/wording';
import { formatNamed } from '../../engine/formats/formats';
import type { UploadJob } from '../../engine/jobs/job';
import { describeParameters } from '../../engine/runs/describe';
import { isStoredGraph, usualOgraphName } from '../../engine/stored/ograph';
import type { UploadOptions } from '../../engine/stored/upload';
import { forEditor } from '../../protocol/advice';
import type { Task, UploadPlan } from '../../protocol/engine';
import { describeChosen } from '../../protocol/reading';
import { OBSOLETE } from '../../protocol/rpc';
import { subjectFor } from '../decisions/choices';
import { baseName } from '../decisions/names';
import { openDocumentAt } from '../documents';
import { withEngine } from '../engine-progress';
import type { Explorers } from '../panels/explorers';
import { CARD } from '../panels/graph-card';
import { pickStore } from '../panels/pickers';
import { contentOf, storedPath } from '../panels/task';
import { askReading } from './choose-reading';

const TITLE = 'Upload Graph';
const [UPLOAD, REREAD, PAD] = ['Upload', 'Read Another Way…', 'Pad…'];

export async function uploadGraph(uri: vscode.Uri, explorers: Explorers): Promise<void> {
  const [file, name] = [String(uri), baseName(uri)];
  if (isStoredGraph(name)) throw new UserError(`${name} is a stored graph already.`);
  if (uri.scheme !== 'file' || openDocumentAt(file)?.isDirty)
    throw new UserError(`An upload streams its file from disk, so save ${name} first.`);
  const path = storedPath(uri);
  const store = await pickStore(TITLE);
  const to = store && (await pickKeyFile(dirname(path), usualOgraphName(name)));
  if (!store || !to) return;

  let options: UploadOptions = subjectFor(file, undefined, explorers.choices).options;
  const task = async (): Promise<Task<UploadJob>> => {
    const chosen = explorers.readings.of(uri);
    const table = chosen?.vertices && { [chosen.vertices]: await contentOf(vscode.Uri.parse(chosen.vertices)) };
    return {
      job: { kind: 'upload', graph: { ...chosen, kind: 'file', file }, store, to, options },
      files: { ...table, [file]: { name, path } },
    };
  };
  for (;;) {
    const planned = await withEngine(`Reading ${name}`, async (engine) => engine.planUpload(await task())).catch(
      messageOf,
    );
    if (planned === OBSOLETE) return;
    const plan = typeof planned === 'string' ? undefined : planned;
    const answer = await review(name, planned);
    if (answer === undefined) return;
    if (answer === UPLOAD) break;
    if (answer === REREAD) await askReading(uri, explorers.readings, plan?.reading);
    else options = { ...options, ...(await askPadding(options, plan)) };
  }
  await withEngine(
    `Uploading ${name}`,
    async (engine) => engine.write(await task()),
    (engine) => engine.cancelUpload(),
  );
  await vscode.commands.executeCommand('vscode.openWith', vscode.Uri.file(to), CARD);
}

/** The editor's own dialog would offer to overwrite a file, and a key is never overwritten. */
async function pickKeyFile(folder: string, usual: string): Promise<string | undefined> {
  const pathOf = (typed: string): string => resolve(folder, typed.trim().replace(/(?<!\.ograph)$/i, '.ograph'));
  let value = usual;
  for (let number = 2; existsSync(pathOf(value)); number++) value = usual.replace(/(?=\.ograph$)/, `-${number}`);
  const mistakeIn = (path: string): string | undefined => {
    if (existsSync(path)) return 'That file exists, and may hold the only key to a graph. Choose another name.';
    return existsSync(dirname(path)) ? undefined : 'There is no such folder.';
  };
  const prompt = 'Keep the key in which new file? A bare name is one beside the graph.';
  const typed = await vscode.window.showInputBox({
    title: TITLE,
    prompt,
    value,
    validateInput: (text) => mistakeIn(pathOf(text)),
  });
  return typed && pathOf(typed);
}

/** @param plan or why there is none. */
function review(name: string, plan: UploadPlan | string): PromiseLike<string | undefined> {
  const { showInformationMessage, showWarningMessage } = vscode.window;
  if (typeof plan === 'string')
    return showWarningMessage(
      `${name} cannot be uploaded like this.`,
      { modal: true, detail: forEditor(plan) },
      REREAD,
      PAD,
    );
  const { reading, parameters, notes } = plan;
  const isPadded = parameters.vertices > reading.vertices && parameters.edges > reading.edges;
  const paragraphs = [
    `Read as ${describeChosen(reading, formatNamed(reading.format).title)}.`,
    ...notes,
    `Bob will learn ${describeParameters({ ...parameters, class: 'any' })}.${isPadded ? '' : ' Padding hides the true sizes.'}`,
  ];
  const show = notes.length > 0 ? showWarningMessage : showInformationMessage;
  return show(`Upload ${name}?`, { modal: true, detail: paragraphs.join('\n\n') }, UPLOAD, REREAD, PAD);
}

/** Nothing changes unless all three are answered. */
async function askPadding(options: UploadOptions, plan?: UploadPlan): Promise<UploadOptions> {
  const chosen: { -readonly [Key in keyof UploadOptions]: number } = {};
  for (const [key, what, least] of [
    ['padVertices', 'vertices', plan?.reading.vertices],
    ['padEdges', 'edges', plan?.reading.edges],
    ['padNames', 'bytes for each name', 1],
  ] as const) {
    const typed = await vscode.window.showInputBox({
      title: TITLE,
      prompt: `Pad to how many ${what}? Leave it empty for the usual.`,
      value: options[key]?.toString(),
      validateInput: (text) =>
        text.trim() === '' || (typedCount(text.trim(), 1000) ?? -1) >= (least ?? 0)
          ? undefined
          : `That must be a whole number of at least ${count(least ?? 0)}.`,
    });
    if (typed === undefined) return {};
    chosen[key] = typedCount(typed.trim(), 1000);
  }
  return chosen;
}
