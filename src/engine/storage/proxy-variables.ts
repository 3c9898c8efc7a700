/** `https_proxy`, `http_proxy` and `no_proxy`, in either case, as curl and the AWS command line read them. */
import { BlockList, isIP } from 'node:net';
import { Fault } from './s3-faults';

export interface ProxyChoice {
  /** The variable that names it. Messages quote this, since the URL may hold a password. */
  readonly variable: string;
  readonly url: URL;
}

export interface Target {
  /** With its colon. */
  readonly protocol: string;
  readonly hostname: string;
  readonly port?: number;
}

/** Undefined if the connection is to be direct. */
export function proxyFor({ protocol, hostname, port }: Target, env = process.env): ProxyChoice | undefined {
  const named = (name: string): string | undefined => [name, name.toUpperCase()].find((each) => env[each]);
  const secure = protocol === 'https:';
  const variable = named(secure ? 'https_proxy' : 'http_proxy');
  if (!variable) return undefined;
  const exceptions = (env.no_proxy || env.NO_PROXY || '').toLowerCase().match(/[^\s,]+/g) ?? [];
  const host = withoutBrackets(hostname.toLowerCase());
  if (exceptions.some((entry) => covers(entry, host, port ?? (secure ? 443 : 80)))) return undefined;

  const text = String(env[variable]);
  const url = text.includes('://') ? text : `http://${text}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return { variable, url: new URL(url) };
  throw new Fault(`${variable} must be the URL of an http:// or https:// proxy, or NO_PROXY must name the server`);
}

/** An entry is `*`, a domain with all below it, an address or a network. A domain or an address may have a port. */
function covers(entry: string, host: string, port: number): boolean {
  if (entry === '*') return true;
  const [, name = entry, onlyPort = port] = /^([^:]+|\[.+\]):(\d+)$/.exec(entry) ?? [];
  if (Number(onlyPort) !== port) return false;
  if (isIP(host)) return isInNetwork(host, withoutBrackets(name));
  return `.${host}`.endsWith(`.${name.replace(/^\*?\./, '')}`);
}

function isInNetwork(address: string, network: string): boolean {
  const [family, width] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [, first = network, bits = width] = /^(.+)\/(\d+)$/.exec(network) ?? [];
  if (isIP(first) !== isIP(address) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(first, Number(bits), family);
  return list.check(address, family);
}

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');
