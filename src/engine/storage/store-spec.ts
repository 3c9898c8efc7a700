import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UserError } from '../base/errors';

export interface S3Place {
  readonly bucket: string;
  /** Empty, or ends in a slash. */
  readonly prefix: string;
}

/** Where Bob is. */
export type StoreSpec =
  | { readonly kind: 'memory' }
  | { readonly kind: 'file'; readonly folder: string }
  | ({ readonly kind: 's3' } & S3Place);

/** S3 allows a key 1,024 bytes, and the run and its objects need some of them. */
const MAX_PREFIX_BYTES = 900;

/** No message quotes the text, since a mistaken one may well hold a password. */
export function parseStoreSpec(text: string): StoreSpec {
  if (text === 'memory') return { kind: 'memory' };
  if (text.startsWith('file:')) return { kind: 'file', folder: folderOf(text) };
  if (text.startsWith('s3://')) return { kind: 's3', ...placeOf(text) };
  throw new UserError('The store must be memory, file:DIR or s3://BUCKET/PREFIX.');
}

function folderOf(text: string): string {
  const path = text.slice('file:'.length);
  if (path === '') throw new UserError('A file store needs a folder, as in file:/tmp/bob.');
  // No shell expands a tilde after "file:", nor one in a setting.
  if (/^~([/\\]|$)/.test(path)) return join(homedir(), path.slice(1));
  if (!path.startsWith('//')) return resolve(path);
  try {
    return fileURLToPath(text);
  } catch {
    throw new UserError('A file store is file:DIR, or a URL with three slashes such as file:///tmp/bob.');
  }
}

function placeOf(text: string): S3Place {
  if (/^s3:\/\/[^/]*[:@]|\?/.test(text)) {
    throw new UserError(
      'An S3 store names only a bucket and a prefix. Credentials come from the AWS environment variables or profile, ' +
        'and the address from AWS_ENDPOINT_URL.',
    );
  }
  const [bucket, ...path] = text.slice('s3://'.length).split('/');
  if (!/^[a-z\d][\w.-]{2,254}$/i.test(bucket)) {
    throw new UserError('An S3 store is s3://BUCKET/PREFIX; a bucket is 3 or more letters, digits, dots or hyphens.');
  }
  const prefix = path.map((part) => part && `${part}/`).join('');
  // Proxies rewrite dot segments, and the XML of a listing cannot carry control characters.
  if (/(^|\/)\.\.?\/|\p{Cc}/u.test(prefix) || Buffer.byteLength(prefix) > MAX_PREFIX_BYTES) {
    throw new UserError(`An S3 prefix is at most ${MAX_PREFIX_BYTES} bytes, with no ".", ".." or control characters.`);
  }
  return { bucket, prefix };
}
