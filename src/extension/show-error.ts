import * as vscode from 'vscode';
import { messageOf } from '../engine/base/errors';
import { OBSOLETE } from '../protocol/rpc';
import { inNotification } from './escape';

export function showError(error: unknown): void {
  if (messageOf(error) !== OBSOLETE) void vscode.window.showErrorMessage(inNotification(messageOf(error)));
}

/** Starts work that nobody waits for, so that a failure is still seen. */
export function inBackground(work: PromiseLike<unknown> | undefined): void {
  void Promise.resolve(work).catch(showError);
}
