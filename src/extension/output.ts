import * as vscode from 'vscode';

let channel: vscode.OutputChannel | undefined;

/** What users' algorithms log. The channel comes into view the first time, and leaves the focus where it is. */
export function showOutput(text: string): void {
  if (!channel) {
    channel = vscode.window.createOutputChannel('Oblivious');
    channel.show(true);
  }
  channel.append(text);
}
