import path from 'node:path';
import { decompress, decompressorFor } from '../../archive/decompress.js';
import type { Context } from '../../base/context.js';
import { messageOf, NeedyError } from '../../base/errors.js';
import { settleAll } from '../../base/job-pool.js';
import { memo } from '../../base/memo.js';
import { readChunks, readStart } from '../../host/files.js';
import { withTemporaryFolder } from '../../host/temporary-file.js';
import { transfer } from '../download.js';
import type { CondaQuestion, PackageRecord } from './package-record.js';
import { splitIndex } from './split-index.js';

/** Returns every build of the package with this name. */
export type Channel = (name: string) => PackageRecord[];

/** Every target needs the index of `noarch`, so a run reads each index once. */
const indexes = new WeakMap<Context, Map<string, Promise<Channel>>>();

/** Downloads a channel's index of one target, and that of the packages that suit every target. */
export async function readChannel({ channel, subdir }: CondaQuestion, context: Context): Promise<Channel> {
  if (!indexes.has(context)) indexes.set(context, new Map());
  const folders = [subdir, 'noarch'].map((each) => `${channel.replace(/\/+$/, '')}/${each}/`);
  const parts = await settleAll(folders.map((url) => memo(indexes.get(context)!, url, () => readIndex(url, context))));
  return (name) => parts.flatMap((part) => part(name));
}

function readIndex(url: string, context: Context): Promise<Channel> {
  return withTemporaryFolder(async (folder) => {
    const file = path.join(folder, 'index');
    const get = (name: string): Promise<string> =>
      transfer(new URL(name, url), file, { algorithm: 'sha256' }, { context, onTransfer: () => {} });
    try {
      await get('repodata.json.zst').catch(() => get('repodata.json'));
      const decompressor = await decompressorFor(readStart(file, 512));
      const texts = await splitIndex(decompressor ? decompress(file, decompressor, context.signal) : readChunks(file));
      return (name) =>
        (texts.get(name) ?? []).map(({ file: fileName, json }) => ({
          ...(JSON.parse(json.toString()) as PackageRecord),
          url: url + fileName,
        }));
    } catch (error) {
      context.signal.throwIfAborted();
      throw new NeedyError('source', `${url}repodata.json could not be read: ${messageOf(error)}`, {
        hint: 'the setting conda-channel must be the URL of the folder that holds noarch',
      });
    }
  });
}
