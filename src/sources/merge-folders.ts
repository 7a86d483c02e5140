import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { isDirectory, namesIn, uniqueName } from '../host/files.js';
import * as fs from '../host/fs.js';

/**
 * Moves the content of several folders into the new folder `root`, each below its `into`. Of two files with one path,
 * the later stays. If one folder has a link where another has a folder, as `lib64` often is, the link stays and the
 * folder's content goes where the link leads. Nothing is ever moved through a link that leads out of `root`.
 */
export function mergeFolders(parts: { folder: string; into: string }[], root: string): void {
  const behindLinks: { folder: string; link: string }[] = [];
  const newName = (): string => path.join(path.dirname(root), uniqueName());

  function merge(from: string, to: string): void {
    const [ours, theirs] = [fs.lstatSync(from), fs.lstatSync(to, { throwIfNoEntry: false })];
    if (!theirs || (!ours.isDirectory() && !theirs.isDirectory())) return fs.renameSync(from, to);
    if (ours.isDirectory() && theirs.isDirectory())
      return namesIn(from).forEach((name) => merge(path.join(from, name), path.join(to, name)));
    if (theirs.isSymbolicLink()) return void behindLinks.push({ folder: from, link: to });
    if (!ours.isSymbolicLink()) throw conflict(to, 'a file');
    const folder = newName();
    fs.renameSync(to, folder);
    fs.renameSync(from, to);
    behindLinks.push({ folder, link: to });
  }

  function conflict(file: string, other: string): NeedyError {
    const message = `"${path.relative(root, file)}" is a folder in one archive, and ${other} in another`;
    return new NeedyError('source', message, { hint: 'give one of the archives a folder of its own with "into"' });
  }

  for (const { folder, into } of parts) {
    // The part is first moved below folders of its own, so that `into` meets links under the same rules as any path.
    const wrapper = newName();
    const place = path.resolve(wrapper, into);
    fs.mkdirSync(path.dirname(place), { recursive: true });
    fs.renameSync(folder, place);
    merge(wrapper, root);
  }
  for (const { folder, link } of behindLinks) {
    if (!isDirectory(link) || !isWithin(fs.realpathSync(root), fs.realpathSync(link)))
      throw conflict(link, 'a link to no folder of the library');
    merge(folder, fs.realpathSync(link));
  }
}
