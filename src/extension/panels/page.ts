import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { Channel } from '../../protocol/rpc';

/**
 * Loads one of our scripts into a panel, under a policy that allows nothing else, and connects to it. VS Code takes about
 * half a second over a new webview, so callers start their work without waiting for it. An inline script loads slower.
 */
export function openPage<Page>(
  panel: vscode.WebviewPanel,
  extension: vscode.Uri,
  script: 'explorer' | 'cost' | 'card',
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
