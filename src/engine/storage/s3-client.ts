import { createHash } from 'node:crypto';
import { S3Client } from '@aws-sdk/client-s3';
import { Connections } from './s3-connections';
import { codeOf, Fault, PATH_STYLE_REFUSED, redirectOf } from './s3-faults';
import { addressing, firstRegion } from './s3-settings';

/** How the bucket is addressed. The server may correct it. */
interface Route {
  region: string;
  pathStyle: boolean;
}

/** One for the region and one for the style. */
const MAX_CORRECTIONS = 2;

const ignore = (): void => {};
/** Without a logger of its own the SDK writes advice to the console. */
const SILENT = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/**
 * A client for whichever service the user's AWS settings name. It drops a connection that is silent for `patience`,
 * and leaves it to `Retries` to try again.
 */
export async function connect(patience: number): Promise<S3Client> {
  // The SDK is bundled, so its notice about the Node that later versions will need is not the user's concern.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const { config: settings } = new S3Client({ logger: SILENT });
  const endpoint = await settings.serviceConfiguredEndpoint?.();
  if (endpoint && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    throw new Fault('the endpoint (AWS_ENDPOINT_URL) must be a URL that begins with http:// or https://');
  }
  const style = await addressing();
  const route: Route = {
    region: await firstRegion(settings.region),
    // Most compatible services have no host name for each bucket.
    pathStyle: style === 'auto' ? Boolean(endpoint) : style === 'path',
  };
  const requestHandler = new Connections(patience);
  const client = new S3Client({
    logger: SILENT,
    region: async () => route.region,
    forcePathStyle: route.pathStyle,
    // Many of them reject the SDK's newer checksums. The signature covers an upload, and `EncryptedArrays` checks a download.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    // Asking first would cost a large upload a new connection and a round trip.
    expectContinueHeader: false,
    retryMode: 'standard',
    maxAttempts: 1,
    requestHandler,
    // Single sign-on would otherwise pass by the proxy.
    credentialDefaultProvider: (init) =>
      settings.credentialDefaultProvider({ ...init, clientConfig: { requestHandler } }),
  });
  followCorrections(client, route, style === 'auto');
  checkDeletesWithMd5(client);
  return client;
}

/**
 * Repeats a request in the region or the style that the server asks for, and keeps to that. The SDK's own option would
 * be redirected at every request. A host that a reply names is never followed: only the user says who gets requests.
 */
function followCorrections(client: S3Client, route: Route, mayChangeStyle: boolean): void {
  client.middlewareStack.add(
    (next) => async (args) => {
      for (let corrections = 0; ; corrections++) {
        const used = { ...route };
        try {
          return await next(args);
        } catch (error) {
          const region = redirectOf(error) ?? used.region;
          const pathStyle = used.pathStyle && !(mayChangeStyle && PATH_STYLE_REFUSED.test(codeOf(error)));
          if (corrections === MAX_CORRECTIONS || (region === used.region && pathStyle === used.pathStyle)) throw error;
          route.region = region;
          route.pathStyle = client.config.forcePathStyle = pathStyle;
        }
      }
    },
    { step: 'initialize' },
  );
}

/** DeleteObjects must carry a checksum. The SDK sends CRC32, but Content-MD5 is the one that every service takes. */
function checkDeletesWithMd5(client: S3Client): void {
  client.middlewareStack.add(
    (next, { commandName }) =>
      (args) => {
        if (commandName === 'DeleteObjectsCommand') {
          const request = args.request as { headers: Record<string, string>; body: string };
          const others = Object.entries(request.headers).filter(([name]) => !/^x-amz-(sdk-)?checksum-/i.test(name));
          const md5 = createHash('md5').update(request.body).digest('base64');
          request.headers = { ...Object.fromEntries(others), 'content-md5': md5 };
        }
        return next(args);
      },
    { step: 'build', priority: 'low' },
  );
}
