import path from 'node:path';
import type { Readable } from 'node:stream';
import { hasCode, messageOf } from '../../base/errors.js';
import { CHUNK_BYTES, flushFile, uniqueName } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { type CacheDriver, type ObjectKey, ObjectUnreadable, WriteDenied } from '../driver.js';
import { permissions } from '../permissions.js';
import { maintainDirectory, noteGrowth, stagingFolder } from './directory-maintenance.js';

/** Maintenance may remove an empty folder between its making and its use. */
const ATTEMPTS = 5;

export interface DirectoryOptions {
  /** By default, new files and folders are as open as the cache's own folder. */
  umask?: number | undefined;
  /** False leaves the order of eviction as it is. */
  marksUse?: boolean;
  /** Wait until an object is on the disk before naming it, so that a power loss can't leave a part under its name. */
  flushes?: boolean;
  now?: () => number;
}

export function directoryDriver(
  root: string,
  { umask, marksUse = true, flushes = false, now = Date.now }: DirectoryOptions = {},
): CacheDriver {
  const { share, makeFolder } = permissions(root, umask);

  const unreadable = (key: ObjectKey, why: string): Error =>
    new ObjectUnreadable(key, why, `let everyone who shares the cache read ${path.join(root, key)}, or remove it`);

  async function get(key: ObjectKey): Promise<Readable | undefined> {
    let handle: fs.FileHandle;
    try {
      // Opening a named pipe would otherwise wait for a writer.
      handle = await fs.promises().open(path.join(root, key), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ESTALE')) return undefined;
      const isOwnFault = hasCode(error, 'EACCES', 'EPERM', 'EISDIR', 'ENOTDIR', 'ELOOP', 'EIO') && canEnter(root);
      throw isOwnFault ? unreadable(key, (error as NodeJS.ErrnoException).code!) : error;
    }
    if (!fs.fstatSync(handle.fd).isFile()) {
      await handle.close();
      throw unreadable(key, 'it is not a file');
    }
    // Many mounts don't record access times, so a hit refreshes the modification time instead. Only a file's owner may
    // set a time, but anyone who may write to it can have it set to the present by truncating it to its own length.
    if (marksUse)
      await handle
        .utimes(now() / 1000, now() / 1000)
        .catch(async () => touchThrough(path.join(root, key)))
        .catch(() => {});
    return handle.createReadStream({ highWaterMark: CHUNK_BYTES });
  }

  async function set(key: ObjectKey, file: string, { replace = false } = {}): Promise<'stored' | 'exists'> {
    const destination = path.join(root, key);
    if (!replace && fs.existsSync(destination)) return 'exists';
    const staged = path.join(stagingFolder(root), uniqueName());
    try {
      makeFolder(path.dirname(staged));
      await fs.promises().copyFile(file, staged, fs.constants.COPYFILE_FICLONE);
      if (flushes) flushFile(staged);
      share(staged, 0o666);
      fs.utimesSync(staged, now() / 1000, now() / 1000);
      const outcome = publish(staged, destination, replace);
      if (outcome === 'stored') noteGrowth(root, fs.statSync(file).size, share);
      return outcome;
    } catch (error) {
      throw hasCode(error, 'EACCES', 'EPERM', 'EROFS') ? new WriteDenied(messageOf(error)) : error;
    } finally {
      await fs
        .promises()
        .unlink(staged)
        .catch(() => {});
    }
  }

  function publish(staged: string, destination: string, replace: boolean): 'stored' | 'exists' {
    for (let attempt = 1, rename = replace; ; attempt++) {
      try {
        makeFolder(path.dirname(destination));
        (rename ? fs.renameSync : fs.linkSync)(staged, destination);
        return 'stored';
      } catch (error) {
        if (hasCode(error, 'EEXIST')) return 'exists';
        // Some mounts have no hard links. A rename may overwrite, but only with an equivalent object.
        if (!rename && hasCode(error, 'EPERM', 'ENOTSUP', 'ENOSYS', 'EMLINK')) rename = true;
        else if (!hasCode(error, 'ENOENT') || attempt >= ATTEMPTS) throw error;
      }
    }
  }

  return {
    get,
    set,
    maintain: (policy) => Promise.resolve().then(() => maintainDirectory(root, policy, now(), share)),
  };
}

function canEnter(folder: string): boolean {
  return fs.existsSync(`${folder}/.`);
}

async function touchThrough(file: string): Promise<void> {
  const handle = await fs.promises().open(file, 'r+');
  try {
    await handle.truncate((await handle.stat()).size);
  } finally {
    await handle.close();
  }
}
