import path from 'node:path';
import { isFile, namesIn } from '../../host/files.js';
import { Git } from '../../sources/git.js';
import { UNGUARDED } from './guard.js';
import type { Importing, Manifest, Request } from './manifest.js';
import { unreadable } from './read-manifest-text.js';
import { readSections, settingsOf } from './read-sections.js';

const CODE =
  /^(CMakeLists\.txt|meson\.build|configure(\.ac)?|(GNU)?makefile|src|source|include|.*\.(c|cc|cpp|h|hh|hpp))$/i;

/** Reads .gitmodules. Each submodule's commit is the one in git's index, so none has to be checked out. */
export async function readSubmodules(file: string, importing: Importing): Promise<Manifest> {
  const [folder, label] = [path.dirname(file), importing.label(file)];
  const sections = readSections(file, label).filter(({ name }) => name.startsWith('submodule'));
  const ask = async (directory: string, ...args: string[]): Promise<string> => {
    const { status, stdout } = await new Git({ directory, offline: true }, importing.context).attempt(args);
    return status === 0 ? stdout.trim() : '';
  };

  const requests: Request[] = [];
  for (const section of sections) {
    const { place } = section;
    const settings = settingsOf(section);
    const [relative, url, branch] = ['path', 'url', 'branch'].map((key) =>
      settings.get(key)?.text.replace(/^"|"$/g, ''),
    );
    if (!relative || !url) throw unreadable(place, `[${section.name}] lacks a path or a url`, 'give it both');
    const [name, checkout] = [path.basename(relative), path.join(folder, relative)];
    const content = namesIn(checkout);
    if (/\bvcpkg(\.git)?\/?$/.test(url) || isFile(path.join(checkout, '.vcpkg-root'))) {
      const advice = `; its commit decides the ports' versions, and to get those, run "git submodule update --init ${relative}" and import into a new needs file`;
      importing.lose(
        place,
        name,
        `this submodule is vcpkg itself, and not a library${content.length > 0 ? '' : advice}`,
      );
      continue;
    }
    if (content.length > 0 && !content.some((entry) => CODE.test(entry))) {
      importing.lose(place, name, `${relative} has no C or C++ source or build file at its top`);
      continue;
    }
    const repository = /^\.\.?\//.test(url)
      ? besideOrigin(url, (await ask(folder, 'config', 'remote.origin.url')) || folder)
      : url;
    const recorded = /^160000 (\w+)/.exec(await ask(folder, 'ls-files', '--stage', '--', relative))?.[1];
    const commit = recorded ?? (branch && branch !== '.' ? branch : 'HEAD');
    const edit = `your build still uses the folder ${relative}; have it find the installed library, then remove the submodule`;
    const caveats: Request['caveats'] = [{ kind: 'lost', place, reason: edit }];
    if (!recorded)
      caveats.push({ kind: 'assumed', place, reason: `git records no commit for ${relative}, so ${commit} is used` });
    const tags = recorded && content.includes('.git') ? await ask(checkout, 'tag', '--points-at', recorded) : '';
    const version = /(?:^|[-_v])(\d+(?:\.\d+)+)$/m.exec(tags)?.[1];
    requests.push({ manager: 'git', name, place, guard: UNGUARDED, source: { repository, commit }, version, caveats });
  }
  return { label, read: () => ({ requests }) };
}

/** Git takes a relative URL to start in the project's own remote, as if that were a folder. */
function besideOrigin(relative: string, origin: string): string {
  const [, server = '', folder = ''] = /^([a-z+]+:\/\/[^/]*|[^/]{2,}?:)?(.*)$/i.exec(origin)!;
  return server + path.posix.join(folder, relative);
}
