import { ANY_TARGET, chooseEntry, splitLabel } from './choose-entry.js';
import type { CondaDefinition, LibraryDefinition, WrittenLibrary } from './definitions.js';
import type { NamedTarget } from './layout.js';

/** Conda's name for each target that it has packages for. */
const SUBDIRS: Record<string, string> = {
  'linux:x86_64': 'linux-64',
  'linux:aarch64': 'linux-aarch64',
  'linux:ppc64le': 'linux-ppc64le',
  'linux:riscv64': 'linux-riscv64',
  'linux:s390x': 'linux-s390x',
  'macos:x86_64': 'osx-64',
  'macos:aarch64': 'osx-arm64',
  'windows:x86_64': 'win-64',
  'windows:aarch64': 'win-arm64',
};

function subdirOf(label: string): string | undefined {
  const { platform, architecture } = splitLabel(label);
  return SUBDIRS[`${platform}:${architecture}`];
}

/** Checks the `conda` packages of every target, and chooses those of the target at hand. */
export function defineConda(
  { conda = [], keep = [] }: WrittenLibrary,
  target: NamedTarget,
  error: LibraryDefinition['error'],
): CondaDefinition {
  const isByTarget = typeof conda === 'object' && !Array.isArray(conda);
  const byLabel = isByTarget ? conda : { [ANY_TARGET]: [conda].flat() };
  const name = `${target.platform}:${target.architecture}`;
  const chosen = chooseEntry(Object.keys(byLabel), target);
  const entries = Object.entries(byLabel).map(([label, specs]) => {
    const at = isByTarget ? ['conda', label] : ['conda'];
    if (specs.length === 0) throw error(at, 'is empty', 'name a package, such as cmake=3.31');
    const isOpen = !label.includes(':');
    const subdir = isOpen ? (label === chosen ? subdirOf(name) : undefined) : subdirOf(label);
    if (!isOpen && !subdir)
      throw error(at, 'is no target that conda has packages for', `those are: ${Object.keys(SUBDIRS).join(', ')}`);
    return { label, specs: [...new Set(specs)].sort(), subdir, isOpen };
  });
  if (entries.length === 0) throw error(['conda'], 'is empty', 'name a package, such as cmake=3.31');
  return { kind: 'conda', entries, chosen, target: name, keep };
}
