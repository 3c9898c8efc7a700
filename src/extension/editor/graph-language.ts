import * as vscode from 'vscode';
import { looksLikeGraph } from '../../engine/formats/sniff';
import { baseName } from '../decisions/names';
import { headOf } from '../documents';
import { inBackground } from '../show-error';
import type { GraphDocuments } from './graph-documents';

/** Other languages and tools use these too, such as Grain and SPICE, so the manifest does not claim them. */
const SHARED_EXTENSIONS = /\.(gr|col|graph|net)$/i;

/** Colours such a file as a graph if its content is one, and no other language has claimed it. */
export function registerGraphLanguage(graphs: GraphDocuments): vscode.Disposable {
  /** Each file is switched once, so that the user can switch it back. */
  const switched = new Set<string>();
  return vscode.Disposable.from(
    graphs.onDidChange((document) => {
      const { uri, languageId, isClosed } = document;
      if (isClosed || languageId !== 'plaintext' || !SHARED_EXTENSIONS.test(uri.path)) return;
      if (switched.has(uri.toString()) || !looksLikeGraph(headOf(document), baseName(uri))) return;
      switched.add(uri.toString());
      inBackground(vscode.languages.setTextDocumentLanguage(document, 'graph-lines'));
    }),
    // A change of language is reported as a close too, but leaves the document open.
    vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && switched.delete(uri.toString())),
  );
}
