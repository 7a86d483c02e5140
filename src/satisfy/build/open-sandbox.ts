import os from 'node:os';
import path from 'node:path';
import { isWithin } from '../../base/paths.js';
import { namesIn, realPathOf } from '../../host/files.js';
import { splitSearchPath } from '../../host/find-executable.js';
import * as fs from '../../host/fs.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import { findSandbox, sandboxCommand } from '../../projects/sandbox.js';
import type { Run } from '../run.js';

/** How the commands of one build are confined. */
export interface Sandbox {
  /** The words that go before a command. They are made anew for each, since a staged install moves the build directory. */
  command(): string[];
  environment: Record<string, string>;
}

/** Other programs' sockets are here, such as those of Docker and of the desktop's keyring. */
const SOCKET_FOLDERS = ['/run', '/var/run'];

/** These variables name the user's own folders, which must not be shown just because a variable names them. */
const PRIVATE_VARIABLES = /^(PATH|HOME|TMPDIR|TMP|TEMP|XDG_\w+|NEEDY_\w+|S?CCACHE_DIR|DISTCC_DIR)$/;

/** Folders that hold tools beside private files. Only the tools' parts of them are shown. */
const MIXED_FOLDERS = ['.local', '.cargo'];
const TOOL_PARTS = /^(s?bin|lib\w*|include|share|\w+-\w+-[\w-]+)$/;
/** The desktop keeps keyrings and mail in `~/.local/share`, so only what build tools install there is shown. */
const SHARED_TOOL_PARTS = /^(cmake.*|aclocal.*|auto(conf|make).*|libtool|pkgconfig|bison)$/;

/** Sets up the sandbox for a build that may write to these folders. Throws if the sandbox can't be had. */
export async function openSandbox(
  library: PlannedLibrary,
  folders: { work: string; writable: string[] },
  run: Run,
): Promise<Sandbox> {
  const { layout, context } = run.checkout;
  const program = await (run.sandbox ??= findSandbox(context));
  const homes = [context.environment.HOME, homeOfAccount()].flatMap((home) => home || []);
  const { compilers, kit } = library.toolchain;
  const environment = library.declaredEnvironment;

  const searched = splitSearchPath(environment.PATH).filter((folder) => path.isAbsolute(folder));
  const programs = [
    ...(context.self ?? []),
    ...(context.compilerCache ?? []),
    ...Object.values(compilers).flatMap(({ program, launchers }) => [program, ...launchers]),
    // A tool in the home folder is often a link into its real installation, as those of pipx are.
    ...searched.filter((folder) => homes.some((home) => isWithin(home, folder))).flatMap(linksIn),
  ].filter((file) => path.isAbsolute(file));
  const toolFolders = [...searched, ...programs.map((file) => path.dirname(realPathOf(file)))];
  const mentioned = [
    ...Object.entries(environment).flatMap(([name, value]) => (PRIVATE_VARIABLES.test(name) ? [] : (value ?? []))),
    ...Object.values(compilers).flatMap(({ args, targetFlags }) => [...args, ...targetFlags]),
    ...Object.values(library.inputs.packages ?? {}).flatMap(({ cflags, libs }) => [cflags, libs]),
  ].flatMap((text) => [text, ...(text.match(/(?<=^|[\s:;=,]|-[A-Za-z]+)\/[^\s:;,'"]+/g) ?? [])]);

  const hidden = [...homes, ...SOCKET_FOLDERS];
  const holdsHidden = (folder: string): boolean =>
    [...hidden, '/tmp'].some((each) => isWithin(realPathOf(folder), realPathOf(each)));
  const tools = [...new Set(toolFolders)].flatMap((folder) => installationAround(folder, holdsHidden));
  const others = [...programs, ...tools, ...mentioned, ...(kit.roots ?? []), kit.cmake?.file ?? ''];
  const keyed = library.keyedFiles().filter((file) => !isWithin(layout.root, file));
  return {
    command: () =>
      sandboxCommand({
        program,
        folder: path.join(folders.work, 'sandbox'),
        hidden,
        readable: [
          layout.root,
          layout.workspace,
          ...keyed,
          ...others.filter((file) => path.isAbsolute(file) && !holdsHidden(file)),
          // On many systems this is a link into /run.
          ...(library.definition.hasNetwork ? ['/etc/resolv.conf'] : []),
        ],
        writable: [folders.work, ...folders.writable],
        hasNetwork: library.definition.hasNetwork,
      }),
    environment: {
      ...Object.fromEntries(['TMPDIR', 'TMP', 'TEMP'].map((name) => [name, '/tmp'])),
      // Tools that keep a cache in the home folder get an empty one that lasts for this build.
      ...Object.fromEntries(
        ['XDG_CACHE_HOME', 'CCACHE_DIR', 'SCCACHE_DIR', 'DISTCC_DIR'].map((name) => [name, `/tmp/.${name}`]),
      ),
      // A Needy that the build runs is confined already, and can't reach the local cache.
      NEEDY_SANDBOX: 'false',
      NEEDY_CACHE_ENABLED: 'false',
    },
  };
}

/** A folder of programs needs the folders beside it, such as `lib` and `share`. Usually that is all of its parent. */
function installationAround(folder: string, holdsHidden: (folder: string) => boolean): string[] {
  const parent = path.dirname(folder);
  if (!holdsHidden(parent) && !MIXED_FOLDERS.includes(path.basename(parent))) return [folder, parent];
  const below = (above: string, pattern: RegExp): string[] =>
    readableNamesIn(above).flatMap((name) => (pattern.test(name) ? path.join(above, name) : []));
  const parts = path.basename(folder) === 'bin' ? below(parent, TOOL_PARTS) : [];
  return [
    folder,
    ...parts.flatMap((part) => (path.basename(part) === 'share' ? below(part, SHARED_TOOL_PARTS) : part)),
  ];
}

function linksIn(folder: string): string[] {
  return readableNamesIn(folder)
    .map((name) => path.join(folder, name))
    .filter((file) => fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink());
}

function readableNamesIn(folder: string): string[] {
  try {
    return namesIn(folder);
  } catch {
    return [];
  }
}

function homeOfAccount(): string | undefined {
  try {
    return os.userInfo().homedir;
  } catch {
    // The user has no entry in the password database.
    return undefined;
  }
}
