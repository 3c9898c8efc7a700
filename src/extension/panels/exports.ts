import * as vscode from 'vscode';
import { messageOf } from '../../engine/base/errors';
import { refuseOverwriting, writeOutput } from '../../engine/base/output-file';
import { EXPORT_FORMATS } from '../../engine/formats/write';
import { baseName } from '../decisions/names';
import type { EngineApi } from '../../protocol/engine';
import type { RunSummary } from '../../protocol/run-summary';
import type { PictureChoice, PictureSource } from '../../protocol/panel';
import { OBSOLETE, type Remote } from '../../protocol/rpc';
import { inLabel, inNotification } from '../escape';

export interface Export {
  readonly label: string;
  readonly description?: string;
  /** The end of the file's name. */
  readonly suffix: string;
  /**
   * Gives the bytes, unless it has written them to the path. Hundreds of megabytes would force a full garbage
   * collection on the extension host.
   */
  make(path?: string): Promise<Uint8Array | undefined>;
}

const TRACES = [
  ['otrace', 'Trace', 'opens here again, and has no names, weights or keys'],
  ['csv', 'Trace as CSV', 'a row per access'],
  ['json', 'Trace as Chrome trace events', 'for Perfetto'],
] as const;
const NATIVE_TRACE = 'opens here again; it names source files, and holds whatever leaks';

export function dataExports({ sides, native }: RunSummary, engine: Remote<EngineApi>): Export[] {
  return sides.flatMap(({ name, graph, failed, stored }, side) => {
    const [of, number] = sides.length > 1 ? [` · ${inLabel(name)}`, `-${side + 1}`] : ['', ''];
    const traces = TRACES.map(([format, label, description]) => ({
      label: label + of,
      description: native && format === 'otrace' ? NATIVE_TRACE : description,
      suffix: `${number}${format === 'otrace' ? '' : '-trace'}.${format}`,
      make: (path?: string) => engine.export(side, { trace: format }, path),
    }));
    const results = (graph && !failed ? EXPORT_FORMATS : []).map((format) => ({
      label: `Result as ${format.toUpperCase()}${of}`,
      suffix: `${number}-result.${format}`,
      description: stored ? 'runs again, and streams all of it from the server' : undefined,
      make: (path?: string) => engine.export(side, { result: format }, path),
    }));
    return [...traces, ...results];
  });
}

export function pictureExports(pictures: readonly PictureChoice[], page: Remote<PictureSource>): Export[] {
  return pictures.flatMap(({ id, name }) =>
    (['png', 'svg'] as const).map((format) => ({
      label: `${inLabel(name)} as ${format.toUpperCase()}`,
      suffix: `-${id}.${format}`,
      make: () => page.renderPicture(id, format),
    })),
  );
}

/**
 * Asks what to export and where to. The suggested name is `stem` and a suffix.
 * @param inputs the URIs of files that must not be replaced. The export is suggested beside the first.
 */
export async function offerExports(
  choices: readonly Export[],
  stem: string,
  inputs: readonly string[] = [],
): Promise<void> {
  const sources = inputs.map((uri) => vscode.Uri.parse(uri));
  const [source] = sources;
  const chosen = await vscode.window.showQuickPick(choices, {
    title: 'Export',
    placeHolder: 'What would you like to save?',
  });
  if (!chosen) return;
  const onDisk = source && source.scheme !== 'untitled';
  const folder = onDisk ? vscode.Uri.joinPath(source, '..') : vscode.workspace.workspaceFolders?.[0]?.uri;
  const target = await vscode.window.showSaveDialog({
    title: 'Export to',
    defaultUri: folder && vscode.Uri.joinPath(folder, stem + chosen.suffix),
  });
  if (!target) return;
  const name = inLabel(baseName(target));
  await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: `Saving ${inNotification(name)}…` },
    () => save(chosen, target, sources),
  );
  vscode.window.setStatusBarMessage(`Saved ${name}`, 5000);
}

async function save({ make }: Export, target: vscode.Uri, inputs: readonly vscode.Uri[]): Promise<void> {
  try {
    const path = target.scheme === 'file' ? target.fsPath : undefined;
    const onDisk = inputs.filter(({ scheme }) => scheme === 'file').map(({ fsPath }) => fsPath);
    if (path !== undefined) await refuseOverwriting([path], onDisk);
    else if (inputs.map(String).includes(String(target))) throw new Error('it is an input, and would be lost.');
    const bytes = await make(path);
    if (!bytes) return;
    await (path === undefined
      ? vscode.workspace.fs.writeFile(target, bytes)
      : writeOutput(path, (write) => write([bytes])));
  } catch (error) {
    const cause = messageOf(error) === OBSOLETE ? 'its panel was closed or ran again.' : messageOf(error);
    throw new Error(`${baseName(target)} was not saved: ${cause}`, { cause: error });
  }
}
