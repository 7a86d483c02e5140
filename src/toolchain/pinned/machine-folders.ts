import os from 'node:os';
import { isDirectory, namesIn } from '../../host/files.js';

/** Returns the folders of this machine's headers and libraries. No compiler is asked, since the machine may have none. */
export function machineFolders(): { headers: string[]; libraries: string[] } {
  // Debian and its relatives have a subfolder for each architecture.
  const own = namesIn('/usr/lib').filter((name) => name.startsWith(`${os.machine()}-linux-gnu`));
  const below = (folder: string): string[] => own.map((name) => `${folder}/${name}`);
  return {
    headers: ['/usr/local/include', ...below('/usr/include'), '/usr/include'].filter(isDirectory),
    libraries: ['/usr/local/lib', ...below('/usr/lib'), '/usr/lib64', '/usr/lib', '/lib64', '/lib'].filter(isDirectory),
  };
}
