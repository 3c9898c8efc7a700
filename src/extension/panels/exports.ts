import * as vscode from 'vscode';
import { messageOf } from '../../engine/base/errors';
import { baseName } from '../documents';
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
  make(): Promise<Uint8Array>;
  /** Writes it straight to disk. Hundreds of megabytes would force a full garbage collection on the extension host. */
  readonly write?: (path: string) => Promise<void>;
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
      make: () => engine.exportTrace(side, format),
      write: (path: string) => engine.writeTrace(side, format, path),
    }));
    const results = (graph && !failed ? (['csv', 'dot', 'json'] as const) : []).map((format) => ({
      label: `Result as ${format.toUpperCase()}${of}`,
      suffix: `${number}-result.${format}`,
      make: () => engine.exportResult(side, format),
      ...(stored && {
        description: 'runs again, and streams all of it from the server',
        write: (path: string) => engine.streamResult(side, format, path),
      }),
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

/** Asks what to export and where to. The suggested name is `stem` and a suffix, beside `source` if that is on disk. */
export async function offerExports(choices: readonly Export[], stem: string, source?: vscode.Uri): Promise<void> {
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
    () => save(chosen, target),
  );
  vscode.window.setStatusBarMessage(`Saved ${name}`, 5000);
}

async function save({ make, write }: Export, target: vscode.Uri): Promise<void> {
  try {
    if (write && target.scheme === 'file') await write(target.fsPath);
    else await vscode.workspace.fs.writeFile(target, await make());
  } catch (error) {
    const cause = messageOf(error) === OBSOLETE ? 'its panel was closed or ran again.' : messageOf(error);
    throw new Error(`${baseName(target)} was not saved: ${cause}`, { cause: error });
  }
}
