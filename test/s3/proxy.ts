import { once } from 'node:events';
import {
  Agent,
  createServer,
  request,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { GATEWAY } from './gateway';

/** A request as it came off the wire. */
export interface Received {
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  /** What follows the run's own prefix in the path; empty in a listing or a batch delete. */
  readonly name: string;
}

export interface Reply {
  status: number;
  headers?: IncomingHttpHeaders;
  body: Buffer | string;
}

/** Returns the reply to send, or nothing if it has dealt with `response` itself or means to leave it waiting. */
export type Conduct = (
  received: Received,
  forward: () => Promise<Reply>,
  response: ServerResponse,
) => Promise<Reply | undefined> | Reply | undefined;

const honest: Conduct = (_, forward) => forward();

/** Answers in the gateway's place, as an empty bucket that takes everything. */
export const emptyBucket: Conduct = ({ method }) => ({
  status: 200,
  body: method === 'GET' ? '<ListBucketResult/>' : '',
});

/** As `emptyBucket`, and gives back what it was given. */
export function bucketInMemory(): Conduct {
  const objects = new Map<string, Buffer>();
  return (received, ...rest) => {
    const { method, name, headers, body } = received;
    if (method === 'PUT') objects.set(name, body);
    if (!headers.range) return emptyBucket(received, ...rest);
    const [from, to] = headers.range.slice('bytes='.length).split('-').map(Number);
    return { status: 206, body: objects.get(name)?.subarray(from, to + 1) ?? '' };
  };
}

export const errorReply = (status: number, code: string, message = ''): Reply => ({
  status,
  body: `<Error><Code>${code}</Code><Message>${message}</Message></Error>`,
});

/** Stands between the store and the gateway, on loopback. It records each request, and misbehaves on demand. */
export class RecordingProxy {
  readonly received: Received[] = [];
  conduct = honest;
  url = '';
  private readonly agent = new Agent({ keepAlive: true });
  readonly server = createServer({ keepAliveTimeout: 0 }, (incoming, response) => {
    this.serve(incoming, response).catch(() => response.destroy());
  });

  /** Points the AWS variables at the proxy. */
  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    process.env.AWS_ENDPOINT_URL = this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close();
    this.server.closeAllConnections();
    this.agent.destroy();
  }

  /** Misbehaves in the next so many requests for an object or a batch delete that use this method. */
  on(method: 'GET' | 'PUT' | 'POST' | 'DELETE', conduct: Conduct, times = Infinity) {
    this.conduct = (received, ...rest) => {
      const chosen = received.method === method && !received.url.includes('list-type') && times-- > 0;
      return (chosen ? conduct : honest)(received, ...rest);
    };
  }

  sent(method: string) {
    return this.received.filter((each) => each.method === method && !each.url.includes('list-type'));
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse) {
    const { method = '', url = '', headers } = incoming;
    const name = /\/oblivious-\w+\/([^?]*)/.exec(url)?.[1] ?? '';
    const received = { method, url, headers, name, body: await buffer(incoming) };
    this.received.push(received);
    const reply = await this.conduct(received, () => this.forward(received), response);
    if (!reply) return;
    response.writeHead(reply.status, { ...reply.headers, 'content-length': Buffer.byteLength(reply.body) });
    response.end(reply.body);
  }

  /** The headers go on unchanged, since the signature covers them. */
  private async forward({ method, url, headers, body }: Received): Promise<Reply> {
    // A client that takes this for an HTTP proxy sends the whole URL.
    const path = url.replace(/^http:\/\/[^/]+/, '');
    const outgoing = request(GATEWAY, { method, path, headers, agent: this.agent }).end(body);
    const [answer] = (await once(outgoing, 'response')) as [IncomingMessage];
    delete answer.headers['transfer-encoding'];
    return { status: answer.statusCode ?? 0, headers: answer.headers, body: await buffer(answer) };
  }
}

/** A new proxy for each test of the enclosing suite. */
export function useProxy() {
  let proxy: RecordingProxy;
  beforeEach(() => (proxy = new RecordingProxy()).start());
  afterEach(() => proxy.stop());
  return () => proxy;
}
