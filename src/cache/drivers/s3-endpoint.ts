import type { Environment } from '../../base/context.js';

/** The sections of AWS's configuration files, by name. */
type Profiles = Record<string, Record<string, string | undefined> | undefined>;

/**
 * Returns the S3 endpoint that variables or a profile give, in the order that AWS's tools take them. Undefined means
 * Amazon's own.
 */
export function configuredEndpoint(profile: string, profiles: Profiles, environment: Environment): string | undefined {
  const own = profiles[profile];
  if (/^true$/i.test(environment.AWS_IGNORE_CONFIGURED_ENDPOINT_URLS ?? own?.ignore_configured_endpoint_urls ?? ''))
    return undefined;
  const ofService = profiles[`services.${own?.services}`]?.['s3.endpoint_url'];
  return environment.AWS_ENDPOINT_URL_S3 || environment.AWS_ENDPOINT_URL || ofService || own?.endpoint_url;
}
