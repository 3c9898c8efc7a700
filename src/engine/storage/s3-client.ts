import { createHash } from 'node:crypto';
import { S3Client } from '@aws-sdk/client-s3';
import { Fault } from './s3-faults';

const MAX_ATTEMPTS = 6;

const ignore = (): void => {};
/** Without a logger of its own the SDK writes advice to the console. */
const SILENT = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** A client for whichever service the user's AWS settings name. It drops a connection that is silent for `patience`. */
export async function connect(patience: number): Promise<S3Client> {
  // The SDK is bundled, so its notice about the Node that later versions will need is not the user's concern.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const { config: settings } = new S3Client({ logger: SILENT });
  const endpoint = await settings.serviceConfiguredEndpoint?.();
  if (endpoint && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    throw new Fault('the endpoint (AWS_ENDPOINT_URL) must be a URL that begins with http:// or https://');
  }
  const client = new S3Client({
    logger: SILENT,
    // Most compatible services have no regions, yet a signature must name one.
    region: await settings.region().catch(() => 'us-east-1'),
    // Nor do they have a host name for each bucket.
    forcePathStyle: Boolean(endpoint),
    // Many of them reject the SDK's newer checksums. The signature covers an upload, and `EncryptedArrays` checks a download.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    // Asking first would cost a large upload a new connection and a round trip.
    expectContinueHeader: false,
    retryMode: 'standard',
    maxAttempts: MAX_ATTEMPTS,
    requestHandler: { connectionTimeout: patience, socketTimeout: patience },
  });
  checkDeletesWithMd5(client);
  return client;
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
