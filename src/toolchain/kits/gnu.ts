import { escapeRegExp } from '../../base/replace-path.js';
import { namesIn } from '../../host/files.js';
import { findExecutable, splitSearchPath } from '../../host/find-executable.js';
import type { Target } from '../targets.js';
import { binaryTools, type Kit, type KitSearch } from './kit.js';

export const CMAKE_SYSTEMS: Record<string, string> = { linux: 'Linux', windows: 'Windows', freebsd: 'FreeBSD' };

/** Maps an architecture to its spelling in GNU triples, where the two differ. */
const PROCESSORS: Record<string, string> = {
  amd64: 'x86_64',
  arm64: 'aarch64',
  i386: 'i686',
  x86: 'i686',
  armv7: 'arm',
  armv7l: 'arm',
  armhf: 'arm',
  ppc64le: 'powerpc64le',
  ppc64: 'powerpc64',
};

/**
 * Returns the kit for a GCC-style toolchain. A native build, or a 32-bit x86 build on x86-64 Linux, uses this machine's
 * own compilers. Any other uses the compilers on PATH whose names begin with the target's triple.
 */
export function gnuKit(target: Target, { environment }: KitSearch): Kit {
  if (!target.isCross) return {};
  const cmake = { system: CMAKE_SYSTEMS[target.platform] ?? 'Generic' };
  if (target.isHostPlatform && target.platform === 'linux' && !target.triple) {
    return { flags: ['-m32'], triple: 'i686-linux-gnu', cmake, roots: ['/usr/lib32', '/usr/lib/i386-linux-gnu'] };
  }

  const find = (name: string): string | undefined => findExecutable(name, environment);
  const triple = target.triple ?? findTriple(target, environment.PATH);
  // MinGW comes with two thread models. `-posix` is preferred, because in older releases only it has std::thread.
  const named = (compiler: string): string[] => [[`${triple}-${compiler}-posix`].find(find) ?? `${triple}-${compiler}`];
  return {
    compilers: { c: named('gcc'), cxx: named('g++') },
    triple,
    environment: binaryTools(`${triple}-`, find),
    cmake,
    roots: [`/usr/${triple}`, `/usr/lib/${triple}`],
    remedy: 'install a cross compiler for it, or describe yours in "toolchains"',
  };
}

function findTriple({ platform, architecture }: Target, searchPath: string | undefined): string {
  const processor = PROCESSORS[architecture] ?? architecture;
  const usual =
    platform === 'windows'
      ? `${processor}-w64-mingw32`
      : `${processor}-${platform}-gnu${processor === 'arm' ? 'eabihf' : ''}`;
  const processors = [architecture, processor].map(escapeRegExp).join('|');
  const pattern = new RegExp(
    `^((?:${processors})-(?:\\w+-)?${platform === 'windows' ? 'mingw32' : escapeRegExp(platform)}(?!-android)[\\w.-]*?)-gcc(\\.exe)?$`,
  );
  const found = splitSearchPath(searchPath)
    .flatMap(namesIn)
    .flatMap((name) => pattern.exec(name)?.[1] ?? []);
  return found.includes(usual) ? usual : (found[0] ?? usual);
}
