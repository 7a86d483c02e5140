import type { Context } from '../../base/context.js';
import { findExecutable } from '../../host/find-executable.js';
import { runProcess } from '../../host/processes.js';

/** How to ask one kind of package manager. Each command is followed by the names or files that it is asked about. */
interface PackageManager {
  program: string;
  /** The packages that may hold the headers of the C library and the kernel. */
  standard: string[];
  /** The arguments that turn wildcards into the names of packages. */
  expand?: string[];
  listFiles: string[];
  findOwner: string[];
  /** Finds the package's name in the answer to `findOwner`. */
  owner: RegExp;
}

const MANAGERS: PackageManager[] = [
  {
    program: 'dpkg-query',
    standard: ['libc6*-dev*', 'linux-libc-dev*', 'musl-dev'],
    expand: ['--show', '--showformat=${binary:Package}\\n'],
    listFiles: ['--listfiles'],
    findOwner: ['--search'],
    owner: /^([^\s,]+)(?:,.*)?: \//m,
  },
  {
    program: 'rpm',
    standard: ['glibc-devel', 'glibc-headers', 'glibc-headers-x86', 'kernel-headers', 'linux-glibc-devel'],
    listFiles: ['--query', '--list'],
    findOwner: ['--query', '--file', '--queryformat', '%{NAME}\\n'],
    owner: /^(\S+)$/m,
  },
  {
    program: 'pacman',
    standard: ['glibc', 'linux-api-headers'],
    listFiles: ['--query', '--list', '--quiet'],
    findOwner: ['--query', '--owns', '--quiet'],
    owner: /^(\S+)$/m,
  },
];

/** Tells which of the system's packages a file belongs to. */
export interface PackageDatabase {
  /** The files of the C library's and the kernel's development packages. */
  standardFiles: Set<string>;
  /** Lists the files of the package that holds this file. The list is empty if no package holds the file. */
  filesBeside(file: string): Promise<string[]>;
}

/** Opens the database of the package manager that installed this machine's C library, if there is such a manager. */
export async function openPackageDatabase({
  environment,
  signal,
}: Pick<Context, 'environment' | 'signal'>): Promise<PackageDatabase | undefined> {
  for (const manager of MANAGERS) {
    const program = findExecutable(manager.program, environment);
    if (!program) continue;
    // The status is ignored, since it is 1 as soon as one of several packages is not installed.
    const ask = async (...args: string[]): Promise<string> =>
      (await runProcess([program, ...args], { environment: { PATH: environment.PATH, LC_ALL: 'C' }, signal })).stdout;
    const linesOf = async (...args: string[]): Promise<string[]> => (await ask(...args)).split('\n').filter(Boolean);

    const packages = manager.expand ? await linesOf(...manager.expand, ...manager.standard) : manager.standard;
    const standardFiles = new Set(await linesOf(...manager.listFiles, ...packages));
    if (!standardFiles.has('/usr/include/stdio.h')) continue;
    return {
      standardFiles,
      async filesBeside(file) {
        const owner = manager.owner.exec(await ask(...manager.findOwner, file))?.[1];
        return owner === undefined ? [] : linesOf(...manager.listFiles, owner);
      },
    };
  }
  return undefined;
}
