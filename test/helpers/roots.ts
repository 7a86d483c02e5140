import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Folder, REPOSITORY } from './sandbox.ts';

/** The address of this machine's own Debian mirror. */
function debianMirror() {
  const args = ['indextargets', '--format', '$(CODENAME) $(REPO_URI)', 'Created-By: Packages', 'Origin: Debian'];
  return /^[a-z]+ (\S+)/m.exec(execFileSync('apt-get', args, { encoding: 'utf8' }))[1];
}

/** Returns the root file system of a Debian release with these packages. It is made once, and kept in `.upstream`. */
export function debianRoot(release, packages) {
  const root = path.join(
    fs.realpathSync(path.join(REPOSITORY, '.upstream')),
    'roots',
    [release, ...packages].join('_'),
  );
  if (fs.existsSync(root)) return root;
  const partial = `${root}.partial`;
  fs.rmSync(partial, { recursive: true, force: true });
  fs.mkdirSync(partial, { recursive: true });
  const options = ['--variant=minbase', `--include=${packages.join(',')}`];
  execFileSync('debootstrap', [...options, release, partial, debianMirror()], { maxBuffer: Infinity });
  for (const folder of ['opt/needy', 'team']) fs.mkdirSync(path.join(partial, folder));
  fs.renameSync(partial, root);
  return root;
}

/**
 * A checkout on another system. Its commands see only that system's files, read-only, and have no network. They also
 * see Node and Needy, their home folder, and `team` as /team.
 */
export class FolderInRoot extends Folder {
  constructor(root, home, team, name) {
    super(path.join(home, name), {});
    fs.mkdirSync(path.join(home, 'bin'), { recursive: true });
    const needy = '#!/bin/sh\nexec /opt/needy/node /opt/needy/package/dist/needy.js "$@"\n';
    fs.writeFileSync(path.join(home, 'bin/needy'), needy, { mode: 0o755 });
    this.entry = [
      ...['bwrap', '--unshare-all', '--uid', '1000', '--ro-bind', root, '/', '--proc', '/proc', '--dev', '/dev'],
      ...['--tmpfs', '/tmp', '--tmpfs', '/opt/needy', '--ro-bind', process.execPath, '/opt/needy/node'],
      ...['dist', 'catalogue'].flatMap((part) => [
        '--ro-bind',
        path.join(REPOSITORY, part),
        `/opt/needy/package/${part}`,
      ]),
      ...['--bind', home, '/home', '--ro-bind', team, '/team', '--chdir', `/home/${name}`],
    ];
    this.environment = { PATH: '/home/bin:/usr/bin:/bin', HOME: '/home', NEEDY_SHORTCUTS: 'verify' };
  }

  start(command, ...rest) {
    return super.start([...this.entry, ...command], ...rest);
  }

  needy(args, ...rest) {
    return this.start(['needy', ...args.split(' ')], ...rest);
  }
}
