import path from 'node:path';
import { isFile } from '../../host/files.js';
import { cxxStandardOf } from './cxx-standard.js';
import { UNGUARDED } from './guard.js';
import type { Demands, Importing, Manifest, Request } from './manifest.js';
import { lineAt, readManifestText, unreadable } from './read-manifest-text.js';
import { readSections, settingsOf } from './read-sections.js';

/** Reads Meson's wrap files. The project's defaults come from the meson.build above their folder. */
export function readWraps(files: string[], importing: Importing): Manifest {
  const folder = path.dirname(files[0]!);
  const requests = files.flatMap((file) => readWrap(file, importing) ?? []);
  const demands = { requests, ...readDefaults(path.join(folder, '..', 'meson.build'), requests, importing) };
  return { label: importing.label(files.length > 1 ? path.join(folder, '*.wrap') : files[0]!), read: () => demands };
}

function readWrap(file: string, importing: Importing): Request | undefined {
  const [name, label] = [path.basename(file, '.wrap'), importing.label(file)];
  const [section] = readSections(file, label);
  if (!section?.name.startsWith('wrap-'))
    throw unreadable(section?.place ?? `${label}:1`, 'this is not a wrap', 'begin it with [wrap-file] or [wrap-git]');
  const { place } = section;
  const settings = settingsOf(section);
  const get = (key: string): string | undefined => settings.get(key)?.text;
  const need = (key: string): string => {
    if (!get(key)) throw unreadable(place, `[${section.name}] has no ${key}`, `add ${key} = VALUE`);
    return get(key)!;
  };
  const packageFile = (relative: string): string => path.join(path.dirname(file), 'packagefiles', relative.trim());

  const request: Request = { manager: 'meson', name, place, guard: UNGUARDED };
  if (section.name === 'wrap-git') {
    request.source = { repository: need('url'), commit: need('revision').replace(/^head$/i, 'HEAD') };
  } else if (section.name === 'wrap-file' && (get('source_url') || get('source_filename'))) {
    const mirrors = get('source_fallback_url') ? [need('source_fallback_url')] : [];
    const checksum = get('source_hash') && `sha256:${get('source_hash')}`;
    request.source = { download: get('source_url') ?? packageFile(need('source_filename')), checksum, mirrors };
    request.version = get('wrapdb_version')?.replace(/-\d+$/, '');
  } else {
    const reason =
      section.name === 'wrap-redirect'
        ? `it only leads to another subproject's wrap; run "needy import" on ${need('filename')}`
        : `[${section.name}] gives no archive or git repository, and Needy fetches nothing else`;
    importing.lose(place, name, reason);
    return undefined;
  }

  request.patches = get('diff_files')?.split(',').map(packageFile) ?? [];
  const overlay = settings.get('patch_url') ?? settings.get('patch_directory') ?? settings.get('patch_filename');
  if (overlay) {
    const reason = `the build files that the wrap lays over the source (${path.basename(overlay.text)}) are not used`;
    request.caveats = [{ kind: 'lost', place: overlay.place, reason: `${reason}; the library is built with its own` }];
  }
  return request;
}

/** Reads `default_options` in meson.build: the project's own, and those that it gives to the wrapped libraries. */
function readDefaults(file: string, requests: Request[], importing: Importing): Omit<Demands, 'requests'> {
  if (!isFile(file)) return {};
  const text = readManifestText(file, importing.label(file)).replace(/^\s*?#.*/gm, (comment) =>
    comment.replace(/./g, ' '),
  );
  const defaults: Omit<Demands, 'requests'> = {};
  const calls = /\b(project|subproject|dependency)\s*\(\s*'([^']*)'((?:[^()]|\([^()]*\))*)\)/g;
  for (const { 1: call, 2: callee, 3: rest = '', index } of text.matchAll(calls)) {
    const place = `${importing.label(file)}:${lineAt(text, index)}`;
    const list = /default_options\s*:\s*(\[[^\]]*\]|\{[^}]*\}|'[^']*')/.exec(rest)?.[1] ?? '';
    const fallback = /fallback\s*:\s*\[?\s*'([^']+)'/.exec(rest)?.[1];
    for (const match of list.matchAll(/'(?:([\w.+-]+):)?([\w-]+)(?:=([^']*)'|'\s*:\s*(?:'([^']*)'|(\w+)))/g)) {
      const [name, value] = [match[2]!, match[3] ?? match[4] ?? match[5]!];
      const owner = match[1] ?? (call === 'project' ? undefined : (fallback ?? callee));
      const request = requests.find((each) => each.name === owner);
      const linkage = value === 'static' || value === 'shared' ? value : undefined;
      if (!owner && name === 'cpp_std') defaults.cxxStandard = cxxStandardOf(value.split(',')[0]);
      else if (!owner && name === 'default_library') defaults.linkage = linkage;
      else if (request && name === 'default_library') request.linkage = linkage;
      else if (request?.caveats)
        importing.lose(place, `${owner}:${name}`, "it is an option of the wrap's own build files");
      else if (request) (request.options ??= []).push({ name, value, place });
    }
  }
  return defaults;
}
