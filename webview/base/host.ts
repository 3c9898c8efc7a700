import { Channel, ignoreObsolete, type Remote } from '../../src/protocol/rpc';

export const vscode = acquireVsCodeApi();

export function connect<Host>(page: object): Remote<Host> {
  const channel = new Channel<Host>((message) => vscode.postMessage(message), page);
  window.addEventListener('message', ({ data }) => channel.receive(data));
  return channel.call;
}

/** For a call whose answer nobody awaits. An answer about a run that has been replaced is no error. */
export function send(call: Promise<unknown>): void {
  void call.catch(ignoreObsolete);
}

/** Runs `work` one call at a time, and once more afterwards if it was asked for meanwhile. */
export function coalesced(work: () => Promise<void>): () => void {
  let [busy, again] = [false, false];
  const start = (): void => {
    again = busy;
    if (busy) return;
    busy = true;
    send(
      work().finally(() => {
        busy = false;
        if (again) start();
      }),
    );
  };
  return start;
}
