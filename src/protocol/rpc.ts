/** Typed calls in both directions over any message channel: host and worker, or host and webview. */
import { messageOf, UserError, type Place } from '../engine/base/errors';

export type Message =
  | { id?: number; method: string; args: unknown[] }
  | { id: number; result: unknown }
  | { id: number; error: string; place?: Place };

/** The methods of `Api`, as they look from the other end. */
export type Remote<Api> = {
  [Name in keyof Api]: Api[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** What a call rejects with when its answer is no longer wanted. Nobody needs to be told. */
export const OBSOLETE = 'obsolete';

export function ignoreObsolete(error: unknown): undefined {
  if (messageOf(error) !== OBSOLETE) throw error;
  return undefined;
}

/** An object whose every method hands its name and arguments to `send`. */
export function forwarding<Api>(send: (method: string, args: unknown[]) => Promise<unknown>): Remote<Api> {
  const get = (_: object, method: string): unknown =>
    method === 'then' ? undefined : (...args: unknown[]) => send(method, args);
  return new Proxy({}, { get }) as Remote<Api>;
}

export class Channel<Theirs> {
  readonly call = forwarding<Theirs>((method, args) => this.send(method, args));
  /** For news: it gets no reply, so it resolves once it has been posted, and an error stays at the other end. */
  readonly notify = forwarding<Theirs>(async (method, args) => {
    if (!this.closed) await this.post({ method, args });
  });
  private readonly pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private nextId = 0;
  private closed?: Error;

  constructor(
    private readonly post: (message: Message) => unknown,
    private readonly ours: object,
  ) {}

  send(method: string, args: unknown[]): Promise<unknown> {
    if (this.closed) return Promise.reject(this.closed);
    return new Promise((resolve, reject) => {
      this.pending.set(this.nextId, { resolve, reject });
      this.post({ id: this.nextId++, method, args });
    });
  }

  receive(message: Message): void {
    if ('method' in message) {
      const { id, method, args } = message;
      return void (id === undefined ? this.invoke(method, args) : this.answer(id, method, args));
    }
    const waiting = this.pending.get(message.id);
    this.pending.delete(message.id);
    if ('error' in message) waiting?.reject(new UserError(message.error, message.place));
    else waiting?.resolve(message.result);
  }

  /** Fails the calls that are waiting, and all later ones. */
  close(reason = new Error(OBSOLETE)): void {
    this.closed ??= reason;
    for (const { reject } of this.pending.values()) reject(this.closed);
    this.pending.clear();
  }

  private invoke(method: string, args: unknown[]): unknown {
    if (!Object.hasOwn(this.ours, method)) throw new Error(`There is no method "${method}".`);
    return Reflect.get(this.ours, method)(...args);
  }

  private async answer(id: number, method: string, args: unknown[]): Promise<void> {
    let reply: Message;
    try {
      reply = { id, result: await this.invoke(method, args) };
    } catch (error) {
      reply = { id, error: messageOf(error), place: error instanceof UserError ? error.place : undefined };
    }
    if (!this.closed) this.post(reply);
  }
}
