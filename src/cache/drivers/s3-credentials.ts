import type { S3ClientConfig } from '@aws-sdk/client-s3';
import { fromHttp } from '@aws-sdk/credential-provider-http';
import { fromIni } from '@aws-sdk/credential-provider-ini';
import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { messageOf, NeedyError } from '../../base/errors.js';
import { lastLines } from '../../host/processes.js';
import { withRetries } from '../../net/retries.js';
import { Watchdog } from '../../net/watchdog.js';
import type { DriverSetup } from '../driver.js';

/**
 * A cloud instance's metadata service answers in a few milliseconds. A laptop has no such service, so it waits out this
 * time-out twice.
 */
const METADATA_TIMEOUT_MS = 400;

/** A profile with one of these keys has credentials of its own. Others hold only settings, such as a region. */
const CREDENTIAL_KEY =
  /^(aws_access_key_id|credential_process|credential_source|source_profile|web_identity_token_file|login_session|sso_.*)$/;

export const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

type Provider = Extract<S3ClientConfig['credentials'], (...args: never[]) => unknown>;

/** The profile that the cache or AWS_PROFILE names, and what AWS's configuration files say of it or of the default one. */
export interface Profile {
  name: string | undefined;
  values: object | undefined;
}

/**
 * Finds credentials in the order of the AWS CLI. Undefined if the user has set up none. A source that is set up and fails
 * is an error: the SDK's own chain would pass over it in silence.
 */
export async function findCredentials(
  profile: Profile,
  clientConfig: object,
  setup: DriverSetup,
): Promise<Provider | undefined> {
  const { options, limits } = setup;
  const { whose, provider, isGuess } = chooseSource(profile, clientConfig, setup);
  const load: Provider = async (properties) => {
    try {
      return await new Watchdog(limits.connectTimeoutMs + limits.idleTimeoutMs, limits.signal).during(
        provider(properties),
      );
    } catch (error) {
      throw new NeedyError('cache', `the AWS credentials${whose} could not be loaded: ${describeFailure(error)}`, {
        hint: 'check them with "aws sts get-caller-identity"',
      });
    }
  };
  const mayHaveNone = isGuess && (profile.name === undefined || (!options.profile && profile.values));
  try {
    await load();
    return load;
  } catch (error) {
    if (mayHaveNone && messageOf(error).includes('from any providers')) return undefined;
    throw error;
  }
}

function chooseSource(
  { name, values }: Profile,
  clientConfig: object,
  { options, limits, context }: DriverSetup,
): { whose: string; provider: Provider; isGuess?: true } {
  const set = context.environment;
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = set;
  // A cache's own profile is like the CLI's --profile, which outranks the keys in the environment. AWS_PROFILE doesn't.
  if (!options.profile && accessKeyId && secretAccessKey) {
    const keys = { accessKeyId, secretAccessKey, sessionToken: set.AWS_SESSION_TOKEN || undefined };
    return { whose: ' in the environment', provider: () => Promise.resolve({ ...keys }) };
  }
  const init = { profile: name, clientConfig, logger: SILENT, timeout: limits.idleTimeoutMs, maxRetries: 0 };
  const ofProfile = ` of the profile "${name ?? 'default'}"`;
  if (Object.keys(values ?? {}).some((key) => CREDENTIAL_KEY.test(key)))
    return { whose: ofProfile, provider: fromIni(init) };
  if (set.AWS_WEB_IDENTITY_TOKEN_FILE && set.AWS_ROLE_ARN)
    return { whose: ' of the web identity', provider: defaultProvider(init) };
  if (set.AWS_CONTAINER_CREDENTIALS_RELATIVE_URI || set.AWS_CONTAINER_CREDENTIALS_FULL_URI) {
    let ask: Provider | undefined;
    const isPassing = (error: unknown): boolean => /status: (429|5\d\d)|ECONNRESET|hang up/.test(messageOf(error));
    return {
      whose: ' of the container',
      provider: () => withRetries(limits, () => (ask ??= fromHttp(init))(), isPassing),
    };
  }
  const provider = defaultProvider({ ...init, timeout: METADATA_TIMEOUT_MS });
  return { whose: name === undefined ? '' : ofProfile, provider, isGuess: true };
}

function describeFailure(error: unknown): string {
  // The parser's message quotes the text, which holds the secret key.
  if (error instanceof SyntaxError) return 'the answer is not valid JSON';
  // The first line repeats the command, whose arguments may hold a secret.
  const [, said] = /^Command failed: .*\n?([^]*)/.exec(messageOf(error)) ?? [];
  return said === undefined ? messageOf(error) : ['its credential_process failed', ...lastLines(said, 3)].join(': ');
}
