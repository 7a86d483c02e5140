import path from 'node:path';
import { tagOf } from '../needs/lock-file.js';
import type { PinnedArchives, PinnedDownload, Source } from './source.js';
import { projectNames, versionOfTag } from './version-tags.js';

/** Suffixes in a file's name that are part of the version. Suffixes such as `-src` or `-linux-x64` are not. */
const QUALIFIERS = [
  /[-_.~]?(?:alpha|beta|rc|preview|pre|dev|snapshot|patch|post)(?:[-_.]?\d+)?/, // 2.0-beta1
  /[-_.]?(?:pl|[abp])\d+/, // 9.6p1
  /(?<=\d)z?[a-z]/, // 1.1.1w
  /-\d+/, // 7.1.1-21
];
const QUALIFIER = `(?:${QUALIFIERS.map(({ source }) => source).join('|')})(?![a-z\\d])`;
const IN_FILE_NAME = new RegExp(`(?:^|[-_])v?(\\d+(?:\\.\\d+)+(?:${QUALIFIER})*)`, 'i');

/** Returns the version in a source's tag or in its download's file name, or undefined if there is none. */
export function versionOfSource(library: string, source: Source): string | undefined {
  if (source.kind === 'directory') return undefined;
  if (source.kind === 'repository') return versionOfTag(tagOf(source) ?? '', projectNames(library, source.url));
  if (source.kind === 'conda') return mainPackageOf(library, source)?.about?.version;
  if (source.kind === 'archives') return versionOfSource(library, source.downloads[0]!);
  const file = path.posix.basename(new URL(source.url).pathname).replace(/\.(tar.*|t[gbx]z|zip)$/, '');
  // Boost spells its version as 1_84_0. The pattern requires three numbers, so that x86_64 is not taken for a version.
  const dotted = file.replace(/(?<=^|[-_]v?)\d+(_\d+){2,}/, (numbers) => numbers.replaceAll('_', '.'));
  return (IN_FILE_NAME.exec(file) ?? IN_FILE_NAME.exec(dotted))?.[1];
}

/** Returns the conda package that has the library's name, alone or with a suffix as in `gcc_impl_linux-64`. */
export function mainPackageOf(library: string, { downloads }: PinnedArchives): PinnedDownload | undefined {
  const named = (test: (name: string) => boolean): PinnedDownload | undefined =>
    downloads.find(({ about }) => test(about?.name ?? ''));
  return named((name) => name === library) ?? named((name) => name.startsWith(`${library}_`));
}
