import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { S3Client, S3ServiceException } from '@aws-sdk/client-s3';
import { parseKnownFiles } from '@smithy/core/config';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import { NeedyError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { Agents } from '../../net/network.js';
import { HttpStatusError, isPassingFault, withRetries } from '../../net/retries.js';
import { watchDownload, watchUpload } from '../../net/watch-streams.js';
import { Watchdog } from '../../net/watchdog.js';
import type { DriverSetup } from '../driver.js';
import { findCredentials, SILENT } from './s3-credentials.js';
import { configuredEndpoint } from './s3-endpoint.js';
import { describeRefusal } from './s3-refusals.js';

const BAD_CREDENTIALS = [
  'SignatureDoesNotMatch',
  'InvalidAccessKeyId',
  'ExpiredToken',
  'InvalidToken',
  'RequestTimeTooSkewed',
];

/**
 * Temporary faults that are worth a retry, although their status may be 400, or 200 at the end of an upload in parts.
 */
const PASSING_REASONS = [
  'RequestTimeout',
  'IncompleteBody',
  'InternalError',
  'SlowDown',
  'Throttling',
  'ThrottlingException',
];

/**
 * Joining the parts of an upload can take minutes, during which S3 sends only a space now and then. These multiples of
 * the idle time-out come to a minute of silence and a quarter of an hour in all, by default.
 */
const COMPLETION_PATIENCE = { silence: 6, total: 90 };

/**
 * An error answer from the store. Some stores give every error the same message, so decisions rest on the error's name
 * and status.
 */
export class S3Error extends HttpStatusError {
  constructor(
    status: number,
    readonly reason: string,
    /** The store's own words. They are shown only for a 403, whose name says little. */
    readonly said = '',
  ) {
    super(status, `the server answered with status ${status} (${describeRefusal(reason, status === 403 ? said : '')})`);
  }
}

export interface Bucket {
  name: string;
  /** Empty, or ends with a slash. */
  prefix: string;
  isAnonymous: boolean;
  /** Makes a request, in the bucket's own region and with retries. Each attempt calls `request` anew. */
  call<T>(request: (client: S3Client) => Promise<T>): Promise<T>;
}

export async function openBucket(setup: DriverSetup): Promise<Bucket> {
  const { address, options, limits } = setup;
  const { environment } = setup.context;
  const [, name, prefix = ''] = /^s3:\/\/([^/@]+)(?:\/+(.*?)\/*)?$/is.exec(address) ?? [];
  if (!name) throw new NeedyError('cache', 'its address names no bucket', { hint: 'write s3://bucket/prefix' });

  const profile = options.profile ?? (environment.AWS_PROFILE || undefined);

  const profiles = await parseKnownFiles({});
  const configured = profiles[profile ?? 'default'];
  const endpoint = options.endpoint || configuredEndpoint(profile ?? 'default', profiles, environment);
  let region =
    options.region || environment.AWS_REGION || environment.AWS_DEFAULT_REGION || configured?.region || 'us-east-1';
  const requestHandler = watchedHandler(setup);
  const credentials = await findCredentials({ name: profile, values: configured }, { region, requestHandler }, setup);

  const clients = new Map<string, S3Client>();
  const newClient = (): S3Client =>
    withHeaders(
      options['requester-pays'] ? { 'x-amz-request-payer': 'requester' } : {},
      new S3Client({
        region,
        profile,
        endpoint,
        forcePathStyle: Boolean(endpoint),
        requestHandler,
        credentials: credentials ?? { accessKeyId: '', secretAccessKey: '' },
        ...(!credentials && { signer: { sign: (request) => Promise.resolve(request) } }),
        // The SDK can't send a stream twice, so retries are made here. Many stores refuse its checksum trailers.
        maxAttempts: 1,
        requestChecksumCalculation: 'WHEN_REQUIRED',
        responseChecksumValidation: 'WHEN_REQUIRED',
        defaultsMode: 'legacy',
        logger: SILENT,
      }),
    );

  async function attempt<T>(request: (client: S3Client) => Promise<T>, mayMove = true): Promise<T> {
    const asked = region;
    try {
      return await request(memo(clients, region, newClient));
    } catch (error) {
      const home = regionIn(error);
      if (!mayMove || !home || home === asked) throw translate(error);
      region = home;
      return attempt(request, false);
    }
  }

  // 409: another conditional write of the same key is under way.
  const isWorthRetrying = (error: unknown): boolean =>
    isPassingFault(error) ||
    (error instanceof S3Error && (error.status === 409 || PASSING_REASONS.includes(error.reason)));
  return {
    name,
    prefix: prefix && `${prefix}/`,
    isAnonymous: !credentials,
    call: (request) => withRetries(limits, () => attempt(request), isWorthRetrying),
  };
}

/** Sends the requests of S3 and of its credential services through the user's proxy, with time-outs. */
function watchedHandler({
  limits,
  context,
}: DriverSetup): Pick<NodeHttpHandler, 'handle' | 'updateHttpClientConfig' | 'httpHandlerConfigs'> {
  const agents = new Agents(context.environment);
  const handlers = new Map<object, NodeHttpHandler>();
  return {
    async handle(request) {
      const agent = agents.for(new URL(`${request.protocol}//${request.hostname}:${request.port ?? ''}`));
      const options = {
        httpAgent: agent,
        httpsAgent: agent,
        connectionTimeout: limits.connectTimeoutMs,
        socketTimeout: 0,
        logger: SILENT,
      };
      const handler = memo(handlers, agent, () => new NodeHttpHandler(options));
      const isCompletion = request.method === 'POST' && 'uploadId' in request.query;
      const { silence, total } = isCompletion ? COMPLETION_PATIENCE : { silence: 1, total: 1 };
      const watchdog = new Watchdog(limits.idleTimeoutMs * silence, limits.signal);
      if (request.body instanceof Readable) request.body = watchUpload(request.body, watchdog);
      const { response } = await watchdog.during(handler.handle(request, { abortSignal: watchdog.signal }));
      response.body = watchDownload(response.body as Readable, watchdog, limits.idleTimeoutMs * total);
      return { response };
    },
    updateHttpClientConfig() {},
    httpHandlerConfigs: () => ({}),
  };
}

/** Adds headers to every request, before it is signed. */
function withHeaders(added: Record<string, string>, client: S3Client): S3Client {
  client.middlewareStack.add(
    (next) => (args) => {
      const { body, headers } = args.request as { body: unknown; headers: Record<string, string> };
      Object.assign(headers, added);
      // Older stores demand this header on a lifecycle configuration, and the SDK no longer sends it.
      if (typeof body === 'string') headers['content-md5'] = createHash('md5').update(body).digest('base64');
      return next(args);
    },
    { step: 'build' },
  );
  return client;
}

function regionIn(error: unknown): string | undefined {
  if (!(error instanceof S3ServiceException) || ![301, 307, 400].includes(error.$metadata.httpStatusCode ?? 0))
    return undefined;
  return error.$response?.headers['x-amz-bucket-region'] ?? (error as { Region?: string }).Region;
}

function translate(error: unknown): unknown {
  const { name, message, $metadata, $response } = error as Partial<S3ServiceException>;
  const status = $metadata?.httpStatusCode ?? $response?.statusCode;
  if (status === undefined || (status < 300 && !PASSING_REASONS.includes(name!))) return error;
  // The page of a proxy or a web server is not XML, or is not S3's.
  if (!(error instanceof S3ServiceException) || name === 'Unknown') return new S3Error(status, "not in S3's form");
  if (!BAD_CREDENTIALS.includes(name!)) return new S3Error(status, name!, message);
  return new NeedyError('cache', `it refuses the AWS credentials (${name})`, {
    hint: "check the access key, its secret and this machine's clock",
  });
}
