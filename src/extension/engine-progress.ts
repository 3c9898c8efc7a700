import * as vscode from 'vscode';
import type { EngineApi } from '../protocol/engine';
import type { Remote } from '../protocol/rpc';
import { EngineProcess } from './engine-process';
import { inNotification } from './escape';

/**
 * Does one thing in a process of its own, with its progress in a notification.
 * @param cancel is what Cancel does. By default it ends the process.
 */
export async function withEngine<T>(
  title: string,
  work: (engine: Remote<EngineApi>) => Promise<T>,
  cancel?: (engine: Remote<EngineApi>) => Promise<unknown>,
): Promise<T> {
  const options = { title: inNotification(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    let shown = 0;
    const engine = EngineProcess.take({
      progress({ message, done = shown }) {
        progress.report({ message: inNotification(message), increment: 100 * (done - shown) || undefined });
        shown = done;
      },
    });
    token.onCancellationRequested(() => void (cancel?.(engine.call) ?? engine.stop()).catch(() => {}));
    return work(engine.call).finally(() => engine.stop());
  });
}
