import { duration } from '../base/wording';

/** A fault that we found ourselves, and whose message is therefore safe to show. */
export class Fault extends Error {}

/** What the SDK and Node attach to their errors. */
interface SdkError {
  readonly name?: string;
  readonly code?: string;
  readonly message?: string;
  readonly Region?: string;
  readonly $metadata?: { readonly httpStatusCode?: number };
  readonly $response?: { readonly headers?: Record<string, string>; readonly $proxy?: string };
  /** Ours: the variable that named the proxy on the way. */
  readonly $proxy?: string;
  /** Ours: for how many milliseconds the request was tried. */
  readonly $triedFor?: number;
}

/** A region becomes part of a host name. */
export const REGION = /^[a-z\d][a-z\d-]{0,62}$/i;
export const UNREACHABLE = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$/;
/** How Alibaba's and Tencent's services refuse a bucket in the path. */
export const PATH_STYLE_REFUSED = /^(SecondLevelDomainForbidden|PathStyleDomainForbidden)$/;
const WRONG_REGION =
  /^((Permanent|Temporary)Redirect|AuthorizationHeaderMalformed|IllegalLocationConstraintException)$/;
const NO_CREDENTIALS = /^(Credentials|Token)ProviderError$/;
const OVERLOADED = 'the server is overloaded';

const NO_ANSWER = 'the server did not answer in time';

const CAUSES: readonly (readonly [codes: RegExp, cause: string])[] = [
  [/^NoSuchBucket$/, 'the bucket does not exist'],
  [/^NoSuchKey$/, 'the server has lost an object'],
  [/^InvalidRange$/, 'the server holds less of an object than it was given'],
  [/^SignatureDoesNotMatch$/, 'the secret access key is wrong'],
  [/^InvalidAccessKeyId$/, 'the server does not know the access key'],
  [/^(ExpiredToken|InvalidToken)$/, 'the session token has expired or is wrong'],
  [/^AccessDenied$/, 'the credentials do not permit it'],
  [/^RequestTimeTooSkewed$/, "this machine's clock is too far from the server's"],
  [WRONG_REGION, 'the bucket is in another region; set AWS_REGION, and AWS_ENDPOINT_URL if you use it'],
  [PATH_STYLE_REFUSED, 'the service wants the bucket in the host name; set OBLIVIOUS_S3_ADDRESSING=virtual'],
  [/^(QuotaExceeded|InsufficientCapacity|XMinioStorageFull)$/, 'the server is full, or the quota is used up'],
  [/^(SlowDown|ServiceUnavailable)$/, OVERLOADED],
  [NO_CREDENTIALS, 'no credentials could be loaded; set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY'],
  [UNREACHABLE, 'the server cannot be reached'],
  [/^(ECONNRESET|EPIPE)$/, 'the server broke the connection'],
  [/^(TimeoutError|ETIMEDOUT|RequestTimeout)$/, NO_ANSWER],
  [/CERT|^UNABLE_TO_VERIFY/, "the server's certificate is not trusted; NODE_EXTRA_CA_CERTS adds an authority"],
];

/** The SDK gives every failure to load credentials one code, so a login that has lapsed shows only in its text. */
const LAPSED_LOGINS: readonly (readonly [text: RegExp, cause: string])[] = [
  [/aws sso login|^UnauthorizedException/, 'the single sign-on has expired or was never made; run `aws sso login`'],
  [
    /aws login|Please reauthenticate|^Failed to load token from/,
    'the login has expired or was never made; run `aws login`',
  ],
];

/** For replies that have no code of S3's, such as those of a load balancer or a proxy. */
const CAUSES_BY_STATUS: Record<number, string> = {
  407: 'the proxy wants a user name and password, or refuses those in its URL',
  429: OVERLOADED,
  503: 'the server is unavailable',
};

export function codeOf(error: unknown): string {
  const { name, code = name } = error as SdkError;
  return String(code);
}

/** Undefined unless the server answered. */
export function statusOf(error: unknown): number | undefined {
  return (error as SdkError).$metadata?.httpStatusCode;
}

export function headerOf(error: unknown, name: string): string | undefined {
  return (error as SdkError).$response?.headers?.[name];
}

/** Where the server says that the bucket is, if it refused a request for being meant for another region. */
export function redirectOf(error: unknown): string | undefined {
  const region = headerOf(error, 'x-amz-bucket-region') ?? (error as SdkError).Region ?? '';
  const redirected = WRONG_REGION.test(codeOf(error)) || [301, 307].includes(statusOf(error) ?? 0);
  return redirected && REGION.test(region) ? region : undefined;
}

/**
 * Why a request failed, in our own words. Only codes are quoted: the text of an error comes from the server or from a
 * credential helper, and may repeat a key or a token.
 */
export function causeOf(error: unknown): string {
  if (error instanceof Fault) return error.message;
  const { $response, $proxy = $response?.$proxy, $triedFor = 0, message = '' } = error as SdkError;
  const [code, status, region] = [codeOf(error), statusOf(error), redirectOf(error)];
  const login = NO_CREDENTIALS.test(code) ? LAPSED_LOGINS.find(([text]) => text.test(message)) : undefined;
  const cause = (login ?? CAUSES.find(([codes]) => codes.test(code)))?.[1] ?? CAUSES_BY_STATUS[status ?? 0];
  const details = [
    /^[A-Za-z_]{1,40}$/.test(code) && !/^(Unknown|Error)$/.test(code) && code,
    status && `HTTP ${status}`,
    /^[a-z]+(-[a-z]+)+-\d$/.test(region ?? '') && `region ${region}`,
    $proxy && `through the proxy in ${$proxy}`,
    $triedFor >= 1000 && `tried for ${duration($triedFor)}`,
  ].filter(Boolean);
  return `${cause ?? 'the request failed'}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
}
