/** The example graph, as a copy that the user may edit. The installed file stays as the lesson needs it. */
import * as vscode from 'vscode';
import { openDocumentAt } from './documents';

const NAME = 'islands.edges';

/** The first copy that is still as it was. One that has been edited is left to the user. */
export async function exampleGraph({ extensionUri, globalStorageUri }: vscode.ExtensionContext): Promise<vscode.Uri> {
  const { fs } = vscode.workspace;
  const original = await fs.readFile(vscode.Uri.joinPath(extensionUri, 'examples', NAME));
  for (let number = 1; ; number++) {
    const copy = vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), `example-${number}`, NAME);
    const bytes = await Promise.resolve(fs.readFile(copy)).catch(() => undefined);
    if (!bytes) await fs.writeFile(copy, original);
    if (!bytes || (Buffer.compare(bytes, original) === 0 && !openDocumentAt(String(copy))?.isDirty)) return copy;
  }
}
