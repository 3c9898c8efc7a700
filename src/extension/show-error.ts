import * as vscode from 'vscode';
import { messageOf, UserError } from '../engine/base/errors';
import { forEditor } from '../protocol/advice';
import { OBSOLETE } from '../protocol/rpc';
import { inNotification } from './escape';

/** Wherever this is shown, a button leads to the remedy. */
export class NeedsTrust extends UserError {}

export const manageTrust = (): void => inBackground(vscode.commands.executeCommand('workbench.trust.manage'));

export function showError(error: unknown): void {
  if (messageOf(error) === OBSOLETE) return;
  const buttons = error instanceof NeedsTrust ? ['Manage Workspace Trust'] : [];
  const shown = vscode.window.showErrorMessage(inNotification(forEditor(messageOf(error))), ...buttons);
  void shown.then((pressed) => pressed && manageTrust());
}

/** Starts work that nobody waits for, so that a failure is still seen. */
export function inBackground(work: PromiseLike<unknown> | undefined): void {
  void Promise.resolve(work).catch(showError);
}
