import {
  DeleteObjectCommand,
  GetBucketLifecycleConfigurationCommand,
  type GetBucketLifecycleConfigurationOutput,
  type LifecycleRule,
  ListObjectsV2Command,
  PutBucketLifecycleConfigurationCommand,
} from '@aws-sdk/client-s3';
import { NeedyError } from '../../base/errors.js';
import { JobPool, settleAll } from '../../base/job-pool.js';
import { counted } from '../../base/units.js';
import { chooseEvictions } from '../choose-evictions.js';
import type { MaintenancePolicy, MaintenanceReport, StoredObject } from '../driver.js';
import { isObjectKey } from '../object-keys.js';
import { type Bucket, S3Error } from './s3-bucket.js';

const DELETES_AT_ONCE = 16;
const DAY_MS = 86_400_000;
const DEFAULT_DAYS = 90;

/** Applies a maintenance policy to a bucket. S3 records no reads, so an object's age counts from its upload. */
export async function maintainBucket(bucket: Bucket, policy: MaintenancePolicy): Promise<MaintenanceReport> {
  const prefix = bucket.prefix + (policy.prefix ? `${policy.prefix}/` : '');
  const { objects, foreign } = await listObjects(bucket, prefix);
  const advice = policy.lifecycle && (await tendLifecycle(bucket, prefix, policy, foreign));
  const { kept, removed } = chooseEvictions(objects, policy, { nowMs: Date.now() });
  const pool = new JobPool(DELETES_AT_ONCE);
  const remove = ({ key }: StoredObject): Promise<unknown> =>
    bucket.call((client) => client.send(new DeleteObjectCommand({ Bucket: bucket.name, Key: bucket.prefix + key })));
  if (!policy.dryRun) await settleAll(removed.map((object) => pool.run(() => remove(object))));
  return { kept, removed, swept: 0, advice };
}

/** Lists the objects in a bucket. `foreign` is the first name found there that Needy did not store. */
async function listObjects(
  bucket: Bucket,
  Prefix: string,
): Promise<{ objects: StoredObject[]; foreign: string | undefined }> {
  const objects: StoredObject[] = [];
  let foreign: string | undefined;
  let ContinuationToken: string | undefined;
  do {
    const page = await bucket.call((client) =>
      client.send(new ListObjectsV2Command({ Bucket: bucket.name, Prefix, ContinuationToken })),
    );
    for (const { Key = '', Size = 0, LastModified } of page.Contents ?? []) {
      const key = Key.slice(bucket.prefix.length);
      if (isObjectKey(key)) objects.push({ key, bytes: Size, usedAtMs: Number(LastModified) });
      else if (!Key.endsWith('/') && !key.startsWith('.needy/')) foreign ??= Key;
    }
    ContinuationToken = page.NextContinuationToken;
  } while (ContinuationToken);
  return { objects, foreign };
}

async function tendLifecycle(
  bucket: Bucket,
  prefix: string,
  policy: MaintenancePolicy,
  foreign: string | undefined,
): Promise<string[]> {
  const place = `s3://${bucket.name}/${prefix}`;
  const days = policy.maxAgeMs === undefined ? DEFAULT_DAYS : Math.max(1, Math.ceil(policy.maxAgeMs / DAY_MS));
  const isApplying = policy.lifecycle === 'apply';
  const current = await readLifecycle(bucket, isApplying);
  // S3 refuses a configuration that mixes the old form of rule, which has a bare Prefix, with the form that has a Filter.
  const isOldForm =
    Boolean(current?.Rules?.length) && current!.Rules!.every((other) => other.Prefix !== undefined && !other.Filter);
  const rule: LifecycleRule = {
    ID: `needy:${prefix}`.slice(0, 255),
    Status: 'Enabled',
    ...(isOldForm ? { Prefix: prefix } : { Filter: { Prefix: prefix } }),
    Expiration: { Days: days },
    // In a bucket with versions, expiring an object frees nothing by itself.
    NoncurrentVersionExpiration: { NoncurrentDays: days },
    AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 },
  };
  const covering = current?.Rules?.find((other) => covers(other, prefix));
  const isOutdated =
    isApplying && covering?.ID === rule.ID && policy.maxAgeMs !== undefined && covering?.Expiration?.Days !== days;
  if (covering && !isOutdated) {
    return [
      `The lifecycle rule "${covering.ID}" covers ${place}: objects expire after ${counted(covering.Expiration!.Days!, 'day')}.`,
    ];
  }

  const danger = foreign && `a rule for ${place} would also expire ${foreign}, which is not Needy's`;
  if (isApplying && danger)
    throw new NeedyError('cache', danger, { hint: 'give the cache a prefix of its own, or name a --namespace' });
  if (!isApplying || policy.dryRun) {
    const finding = covering
      ? `The rule "${covering.ID}" has another age.`
      : current
        ? `No lifecycle rule covers ${place}.`
        : 'These credentials may not read the lifecycle rules.';
    return [
      `${finding} --apply adds this one, and keeps the others:`,
      ...JSON.stringify(rule, null, 2).split('\n'),
      ...(danger ? [`Beware: ${danger}.`] : []),
    ];
  }
  const { Rules = [], TransitionDefaultMinimumObjectSize } = current!;
  const LifecycleConfiguration = { Rules: [...Rules.filter(({ ID }) => ID !== rule.ID), rule] };
  const input = { Bucket: bucket.name, LifecycleConfiguration, TransitionDefaultMinimumObjectSize };
  await bucket.call((client) => client.send(new PutBucketLifecycleConfigurationCommand(input)));
  return [`Added the lifecycle rule "${rule.ID}": objects in ${place} expire after ${counted(days, 'day')}.`];
}

/** Undefined if the rules may not be read. */
async function readLifecycle(
  bucket: Bucket,
  isRequired: boolean,
): Promise<GetBucketLifecycleConfigurationOutput | undefined> {
  try {
    return await bucket.call((client) =>
      client.send(new GetBucketLifecycleConfigurationCommand({ Bucket: bucket.name })),
    );
  } catch (error) {
    if (error instanceof S3Error && error.status === 404) return {};
    if (error instanceof S3Error && !isRequired) return undefined;
    throw error;
  }
}

function covers({ Status, Expiration, Filter, Prefix }: LifecycleRule, prefix: string): boolean {
  const { Prefix: filtered = Prefix ?? '', ...conditions } = Filter?.And ?? Filter ?? {};
  const isUnconditional = Object.values(conditions).every((condition) => condition === undefined);
  return Status === 'Enabled' && Boolean(Expiration?.Days) && isUnconditional && prefix.startsWith(filtered);
}
