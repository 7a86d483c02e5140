import type { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  GetObjectCommand,
  PutObjectCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { NeedyError } from '../../base/errors.js';
import { JobPool, settleAll } from '../../base/job-pool.js';
import * as fs from '../../host/fs.js';
import {
  type CacheDriver,
  canGet,
  type DriverSetup,
  type ObjectKey,
  ObjectTooLarge,
  ObjectUnreadable,
  WriteDenied,
} from '../driver.js';
import { type Bucket, openBucket, S3Error } from './s3-bucket.js';
import { maintainBucket } from './s3-maintenance.js';
import { mayHideAbsence } from './s3-refusals.js';

/**
 * A large object is uploaded in parts of this size, so a fault repeats only one part. Parts are read from the file as
 * they are sent.
 */
const PART_BYTES = 16 << 20;
const MULTIPART_FROM_BYTES = 2 * PART_BYTES;
const MAX_PARTS = 10_000;
const PARTS_AT_ONCE = 4;

interface Place {
  Bucket: string;
  Key: string;
}

export async function s3Driver(setup: DriverSetup): Promise<CacheDriver> {
  const bucket = await openBucket(setup);
  const placeOf = (key: ObjectKey): Place => ({ Bucket: bucket.name, Key: bucket.prefix + key });
  let knowsConditions = true;
  let hasNoticed = false;

  async function get(key: ObjectKey): Promise<Readable | undefined> {
    try {
      return (await bucket.call((client) => client.send(new GetObjectCommand(placeOf(key))))).Body as Readable;
    } catch (error) {
      if (!(error instanceof S3Error)) throw error;
      if (error.status === 404 && !/^NoSuch(?!Key)/.test(error.reason)) return undefined;
      if (!mayHideAbsence(error.reason, error.said)) throw explainRefusal(key, error);
      if (bucket.isAnonymous && !hasNoticed) {
        hasNoticed = true;
        setup.context.emit({
          type: 'notice',
          message: `No AWS credentials were found, so only what is public in ${bucket.name} can be restored.`,
        });
      }
      return undefined;
    }
  }

  async function set(key: ObjectKey, file: string, { replace = false } = {}): Promise<'stored' | 'exists'> {
    const { size } = fs.statSync(file);
    const IfNoneMatch = !replace && knowsConditions ? '*' : undefined;
    const isLarge = size >= MULTIPART_FROM_BYTES;
    // A large upload would learn only at its end that the object exists, so Needy asks first.
    if (!replace && (isLarge || !knowsConditions) && (await canGet(get, key))) return 'exists';
    try {
      await (isLarge ? putInParts : put)(bucket, { ...placeOf(key), IfNoneMatch }, file, size);
      return 'stored';
    } catch (error) {
      if (!(error instanceof S3Error)) throw error;
      if (error.status === 412 || error.status === 304) return 'exists';
      // After a conflict, an upload in parts can't be completed again, and the other writer has most likely won.
      if (error.status === 409 && (await canGet(get, key))) return 'exists';
      // If the answer to a completion was lost, the next attempt finds the upload gone and the object there.
      if (error.reason === 'NoSuchUpload' && !replace && (await canGet(get, key))) return 'exists';
      if (error.reason === 'EntityTooLarge') throw new ObjectTooLarge('the store takes nothing so large');
      if (error.status === 403)
        throw new WriteDenied(bucket.isAnonymous ? 'no AWS credentials were found' : error.message);
      if (error.status !== 501 || !IfNoneMatch) throw error;
      // An overwrite is harmless, since one key's objects are equivalent.
      knowsConditions = false;
      return set(key, file);
    }
  }

  return { get, set, maintain: (policy) => maintainBucket(bucket, policy) };
}

/** If a refusal may apply to this object alone, the error lets the run go on using the bucket. */
function explainRefusal(key: ObjectKey, error: S3Error): Error {
  if (/requester.pays/i.test(error.said))
    return new NeedyError('cache', error.message, { hint: 'give it credentials, and set its requester-pays to true' });
  if (/kms/i.test(error.reason + error.said))
    return new ObjectUnreadable(key, error.message, "get the right to use the object's KMS key (kms:Decrypt)");
  if (error.reason === 'InvalidObjectState')
    return new ObjectUnreadable(
      key,
      error.message,
      "keep the cache's prefix out of lifecycle rules that archive objects",
    );
  if (error.reason === 'AccessDenied')
    return new ObjectUnreadable(key, error.message, 'get the right to read it (s3:GetObject)');
  return error;
}

async function withBody<T>(
  file: string,
  range: { start?: number; end?: number },
  send: (body: Readable) => Promise<T>,
): Promise<T> {
  const body = fs.createReadStream(file, range);
  return send(body).finally(() => body.destroy());
}

async function put(bucket: Bucket, place: Place & { IfNoneMatch?: string }, file: string, size: number): Promise<void> {
  await bucket.call((client) =>
    withBody(file, {}, (Body) => client.send(new PutObjectCommand({ ...place, Body, ContentLength: size }))),
  );
}

async function putInParts(
  bucket: Bucket,
  { IfNoneMatch, ...place }: Place & { IfNoneMatch?: string },
  file: string,
  size: number,
): Promise<void> {
  const { UploadId } = await bucket.call((client) => client.send(new CreateMultipartUploadCommand(place)));
  const upload = { ...place, UploadId };
  const partBytes = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
  const pool = new JobPool(PARTS_AT_ONCE);
  let failure: Error | undefined;

  async function sendPart(index: number): Promise<{ PartNumber: number; ETag: string | undefined }> {
    if (failure) throw failure;
    const [start, PartNumber] = [index * partBytes, index + 1];
    const ContentLength = Math.min(partBytes, size - start);
    const range = { start, end: start + ContentLength - 1 };
    const { ETag } = await bucket
      .call((client) =>
        withBody(file, range, (Body) =>
          client.send(new UploadPartCommand({ ...upload, PartNumber, ContentLength, Body })),
        ),
      )
      .catch((error: Error) => Promise.reject((failure ??= error)));
    return { PartNumber, ETag };
  }

  try {
    const Parts = await settleAll(
      Array.from({ length: Math.ceil(size / partBytes) }, (_, index) => pool.run(() => sendPart(index))),
    );
    await bucket.call((client) =>
      client.send(new CompleteMultipartUploadCommand({ ...upload, IfNoneMatch, MultipartUpload: { Parts } })),
    );
  } catch (error) {
    // If this fails too, the lifecycle rule clears the parts.
    await bucket.call((client) => client.send(new AbortMultipartUploadCommand(upload))).catch(() => {});
    throw error;
  }
}
