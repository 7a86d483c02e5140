import { shellLine } from '../base/shell.js';
import type { Target } from './targets.js';
import type { Toolchain } from './toolchain.js';

interface Linking {
  target: Target;
  toolchain: Toolchain;
  /** Dependencies' folders of shared libraries. */
  runPaths: string[];
  /** The library's build directory. */
  prefix: string;
}

/**
 * Padding that lengthens a run path without changing its meaning. It leaves room to overwrite the path with its
 * relative form later, even if the workspace's path is short. It also keeps Meson and CMake from taking the run path
 * for one that they added, and removing it.
 */
const ROOM = '/.'.repeat(32);

/** Matches the arguments of a link that needs one of a pinned toolchain's rarer runtimes. */
const RARE_RUNTIME = '*-fopenmp*|*-fsanitize=*|*-lgomp*|*libgomp.*|*-latomic*|*libatomic.*|*-lquadmath*';

/** With a pinned toolchain, a binary gets this much room for each of Needy's run paths, and for all of the build's own. */
const EVEN_BYTES = { each: 256, ofBuild: 2048 };

/**
 * Returns the last lines of a compiler wrapper. They run a command that links, with run paths to the library's own
 * folder, to its dependencies, and to a pinned toolchain's runtimes.
 */
export function linkWithRunPaths(command: string, linking: Linking): string[] {
  const { installed } = linking.toolchain.kit;
  const { runtimeFolders = [], rareRuntimeFolders: rare = [] } = installed ?? {};
  const usual = [...linking.runPaths, ...runtimeFolders.filter((folder) => !rare.includes(folder))];
  const link = (wanted: string[]): string => {
    // The padding needs a run path to go into, and the library's own folder changes nothing.
    const folders = installed && wanted.length === 0 ? [`${linking.prefix}/lib`] : wanted;
    const flags = runPathFlags(linking, folders);
    const last = flags.findLastIndex((flag) => flag.endsWith(ROOM));
    if (!installed || last < 0) return `${command} ${shellLine(flags)}`;
    const spare = folders.length * EVEN_BYTES.each - Buffer.byteLength(folders.join(''));
    return `needy_pad ${spare}; ${command} ${shellLine(flags.slice(0, last + 1))}"$needy_padding" ${shellLine(flags.slice(last + 1))}`;
  };
  const hasRare = runtimeFolders.some((folder) => rare.includes(folder));
  return [
    ...(installed ? PADDING_LINES : []),
    ...(hasRare ? [`case $* in ${RARE_RUNTIME}) ${link([...usual, ...rare])} ;; esac`] : []),
    link(usual),
  ];
}

/**
 * Run paths are made relative in place, so a binary's size would still show the length of the checkout's path. These lines
 * work out how many slashes make all its run paths together equally long in any checkout.
 */
const PADDING_LINES = `needy_room=0 needy_used=0 needy_before=
for argument; do
  case $needy_before,$argument in -Wl,-rpath,-Wl,*|-Wl,--rpath,-Wl,*|*,-Wl,-rpath[,=]*)
    needy_room=${EVEN_BYTES.ofBuild} needy_used=$((needy_used + \${#argument}))
  esac
  needy_before=$argument
done
needy_pad() {
  needy_count=$(($1 + needy_room - needy_used)) needy_padding=
  while [ \${#needy_padding} -lt $needy_count ]; do needy_padding=$needy_padding/; done
}`.split('\n');

function runPathFlags({ target, toolchain }: Linking, runPaths: string[]): string[] {
  const isElf = target.identifier === 'generic' || toolchain.kit.cmake?.system === 'Linux';
  const origin = target.platform === 'macos' ? '@loader_path' : isElf ? '$ORIGIN' : undefined;
  if (origin === undefined) return [];
  const entries = [
    `${origin}/../lib`,
    ...(isElf ? [`${origin}/../lib64`] : []),
    ...runPaths.map((folder) => folder + ROOM),
  ];
  const flags = entries.flatMap((entry) => ['-Xlinker', '-rpath', '-Xlinker', entry]);
  if (target.platform === 'macos') return [...flags, '-Wl,-headerpad_max_install_names'];
  // A cross linker doesn't search run paths for the libraries that a shared library needs, so it gets -rpath-link too.
  return [
    ...flags,
    ...(target.isCross ? runPaths.flatMap((folder) => ['-Xlinker', '-rpath-link', '-Xlinker', folder]) : []),
  ];
}
