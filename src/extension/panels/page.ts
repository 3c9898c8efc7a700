import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { Channel } from '../../protocol/rpc';

/** Loads one of our scripts into a panel, under a policy that allows nothing else, and connects to it. */
export function openPage<Page>(
  panel: vscode.WebviewPanel,
  extension: vscode.Uri,
  script: 'explorer' | 'cost',
  host: object,
): Channel<Page> {
  const { webview } = panel;
  const folder = vscode.Uri.joinPath(extension, 'dist', 'webview');
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  const nonce = randomBytes(16).toString('base64');
  const channel = new Channel<Page>((message) => void webview.postMessage(message), host);
  webview.onDidReceiveMessage((message) => channel.receive(message));
  panel.onDidDispose(() => channel.close());
  panel.iconPath = vscode.Uri.joinPath(extension, 'media', 'icon.png');
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource} 'nonce-${nonce}'">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${asset(`${script}.css`)}">
  </head>
  <body><script nonce="${nonce}" src="${asset(`${script}.js`)}"></script></body>
</html>`;
  return channel;
}

/** Panels share one column beside the editors, so that each new one does not split the window again. */
export function createPanel(viewType: string): vscode.WebviewPanel {
  const isOurs = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputWebview && input.viewType.includes('oblivious.');
  const viewColumn =
    vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isOurs))?.viewColumn ?? vscode.ViewColumn.Beside;
  return vscode.window.createWebviewPanel(
    viewType,
    'Oblivious',
    { viewColumn, preserveFocus: true },
    { retainContextWhenHidden: true },
  );
}
