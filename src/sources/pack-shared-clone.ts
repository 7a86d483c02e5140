import path from 'node:path';
import { Packer } from '../distribution/pack-distribution.js';
import { plainReceipt } from '../distribution/receipt.js';
import { TextRelocator } from '../distribution/relocate-text.js';
import { remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';
import { gitInClone } from './git.js';
import { describeSharedClone, LARGE_FILES, largeFilesOf, PACKS, TAG_FILE, tagRefOf } from './shared-clone.js';
import type { Fetching, PinnedRepository } from './source.js';

/** Git has compressed its packs already, so more effort would gain next to nothing. */
const COMPRESSION_LEVEL = 1;

/**
 * Writes a git source to `file`, as caches hold it. `clones` are the sealed clone's folder and then its submodules'.
 * Nothing of a clone's configuration is packed, so no credential can be.
 */
export async function packSharedClone(
  source: PinnedRepository,
  clones: string[],
  file: string,
  { temporary, context }: Fetching,
): Promise<void> {
  const staged = temporary();
  try {
    for (const name of [PACKS, LARGE_FILES]) fs.mkdirSync(path.join(staged, name), { recursive: true });
    for (const directory of clones) {
      const git = gitInClone({ directory, offline: true }, context);
      const tag = directory === clones[0] ? tagRefOf(source) : undefined;
      // A sealed clone hides the commit's parents, so the pack has no history.
      const wanted = tag ? `HEAD\n${tag}\n` : 'HEAD\n';
      await git.runWithInput(wanted, 'pack-objects', '--quiet', '--revs', path.join(staged, PACKS, 'pack'));
      if (tag) fs.writeFileSync(path.join(staged, TAG_FILE), await git.run('rev-parse', tag));
      for (const large of await largeFilesOf(git))
        fs.copyFileSync(large.file, path.join(staged, LARGE_FILES, large.digest), fs.constants.COPYFILE_FICLONE);
    }
    // A reader makes each pack's index again, since that is how git checks the hashes.
    const listed = listTree(staged, { skip: (each) => /\.(idx|rev)$/.test(each) });
    const { key, inputs } = describeSharedClone(source);
    const packer = new Packer({ scratch: temporary(), level: COMPRESSION_LEVEL, signal: context.signal });
    const digest = await packer.addAll(listed, new TextRelocator({ workspace: '', root: undefined }, ''));
    await packer.finish(plainReceipt(key, inputs, digest), undefined, file);
  } finally {
    remove(staged);
  }
}
