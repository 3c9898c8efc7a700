import { setMaxListeners } from 'node:events';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { proxyFor, type ProxyChoice } from './proxy-variables';

type Handle = NodeHttpHandler['handle'];

/**
 * Sends each request directly or through a proxy. That is chosen by the request, since a redirect changes the host,
 * and the services that give out credentials have hosts of their own.
 */
export class Connections extends NodeHttpHandler {
  /** By the variable that names the proxy. */
  private readonly proxied = new Map<string, NodeHttpHandler>();
  /** An agent does not know of a socket until the proxy has answered, and so could not close it. */
  private readonly destroyed = new AbortController();
  private readonly timeouts: { connectionTimeout: number; socketTimeout: number };

  /** @param patience after how many milliseconds a silent connection is dropped. */
  constructor(patience: number) {
    const timeouts = { connectionTimeout: patience, socketTimeout: patience };
    super(timeouts);
    this.timeouts = timeouts;
    setMaxListeners(0, this.destroyed.signal);
  }

  override async handle(...[request, options]: Parameters<Handle>): ReturnType<Handle> {
    const proxy = proxyFor(request);
    if (!proxy) return super.handle(request, options);
    // For the message, should the request fail.
    const mark = { $proxy: proxy.variable };
    try {
      const reply = await this.through(proxy).handle(request, options);
      Object.assign(reply.response, mark);
      return reply;
    } catch (error) {
      throw Object.assign(error as Error, mark);
    }
  }

  override destroy(): void {
    super.destroy();
    for (const handler of this.proxied.values()) handler.destroy();
    this.destroyed.abort();
  }

  private through({ variable, url }: ProxyChoice): NodeHttpHandler {
    const known = this.proxied.get(variable);
    if (known) return known;
    const options = { keepAlive: true, signal: this.destroyed.signal };
    const httpsAgent = new HttpsProxyAgent(url, options);
    // It would otherwise guess this from the call stack, guess wrong when a tunnel comes free, and never use one twice.
    Object.assign(httpsAgent.options, { secureEndpoint: true });
    const handler = new NodeHttpHandler({ ...this.timeouts, httpsAgent, httpAgent: new HttpProxyAgent(url, options) });
    this.proxied.set(variable, handler);
    return handler;
  }
}
