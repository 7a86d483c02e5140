import path from 'node:path';
import { isFile } from '../../../host/files.js';
import type { Option, Request, RequestedSource } from '../manifest.js';
import { constantOf } from './evaluate-condition.js';
import { isLiteral, settled, shown } from './variables.js';

/** Keywords that are carried over. */
const READ =
  'NAME VERSION GIT_REPOSITORY GITHUB_REPOSITORY GITLAB_REPOSITORY BITBUCKET_REPOSITORY GIT_TAG URL URL_HASH URL_MD5 SOURCE_DIR SOURCE_SUBDIR OPTIONS PATCHES PATCH_COMMAND DOWNLOAD_ONLY FIND_PACKAGE_ARGS';
/** Keywords that only say how to download or how to join the project's build, and don't change the library. */
const HARMLESS =
  'GIT_SHALLOW GIT_PROGRESS GIT_REMOTE_NAME GIT_REMOTE_UPDATE_STRATEGY GIT_SUBMODULES_RECURSE SYSTEM EXCLUDE_FROM_ALL OVERRIDE_FIND_PACKAGE FIND_PACKAGE_ARGUMENTS DOWNLOAD_EXTRACT_TIMESTAMP DOWNLOAD_NO_PROGRESS DOWNLOAD_NAME DOWNLOAD_DIR BINARY_DIR SUBBUILD_DIR PREFIX UPDATE_DISCONNECTED UPDATE_COMMAND CONFIGURE_COMMAND BUILD_COMMAND INSTALL_COMMAND TEST_COMMAND TIMEOUT INACTIVITY_TIMEOUT TLS_VERIFY TLS_VERSION USES_TERMINAL_DOWNLOAD LOG_DOWNLOAD QUIET FORCE NO_CACHE CUSTOM_CACHE_KEY';
const LOST = new Map([
  ...['CMAKE_ARGS', 'CMAKE_CACHE_ARGS'].map(
    (key) => [key, 'FetchContent ignores it too; options go in project.cmake-options'] as const,
  ),
  ...['HTTP_USERNAME', 'HTTP_PASSWORD', 'HTTP_HEADER', 'NETRC', 'NETRC_FILE'].map(
    (key) => [key, 'Needy takes logins from ~/.netrc'] as const,
  ),
  ...['GIT_CONFIG', 'TLS_CAINFO', 'DOWNLOAD_COMMAND', 'DOWNLOAD_NO_EXTRACT'].map(
    (key) => [key, 'Needy fetches and unpacks sources in its own way'] as const,
  ),
  ...['SVN_REPOSITORY', 'SVN_REVISION', 'HG_REPOSITORY', 'HG_TAG', 'CVS_REPOSITORY'].map(
    (key) => [key, 'Needy fetches only archives and git repositories'] as const,
  ),
  ['GIT_SUBMODULES', "Needy fetches all of a repository's submodules"],
]);
const KEYWORDS = new Set([...`${READ} ${HARMLESS}`.split(' '), ...LOST.keys()]);
const HOSTS = {
  GITHUB_REPOSITORY: 'github.com',
  GITLAB_REPOSITORY: 'gitlab.com',
  BITBUCKET_REPOSITORY: 'bitbucket.org',
};
const SHORT_HOSTS: Record<string, string> = {
  gh: 'GITHUB_REPOSITORY',
  gl: 'GITLAB_REPOSITORY',
  bb: 'BITBUCKET_REPOSITORY',
};

export interface Declaration extends Pick<Request, 'name' | 'place' | 'version' | 'source' | 'root' | 'patches'> {
  options: Option[];
  caveats: NonNullable<Request['caveats']>;
  /** Why the library can't be imported, if it can't. */
  problem?: string | undefined;
  /** True if the project takes only the source, and does not add it to the build. */
  isSourceOnly: boolean;
}

/** Reads the arguments of `FetchContent_Declare`, with `NAME` before the first, or those of `CPMAddPackage`. */
export function readDeclaration(given: string[], isCpm: boolean, place: string, folders: string[]): Declaration {
  const words =
    isCpm && given.length === 1
      ? expandShorthand(given[0]!)
      : given[0] === 'URI'
        ? [...expandShorthand(given[1] ?? ''), ...given.slice(2)]
        : given;
  const values = new Map<string, string[]>();
  let current: string[] = [];
  for (const word of words) {
    if (KEYWORDS.has(word) && !values.has('FIND_PACKAGE_ARGS')) values.set(word, (current = values.get(word) ?? []));
    else current.push(word);
  }
  const get = (keyword: string): string | undefined => values.get(keyword)?.[0] || undefined;
  const host = Object.entries(HOSTS).find(([keyword]) => get(keyword));
  const repository = host ? `https://${host[1]}/${get(host[0])!.replace(/\.git$/, '')}.git` : get('GIT_REPOSITORY');
  const urls = values.get('URL')?.flatMap((each) => each.split(';')) ?? [];
  const version = get('VERSION') && isLiteral(get('VERSION')!) ? get('VERSION') : undefined;
  const declaration: Declaration = {
    name: shown(get('NAME') ?? nameIn(repository ?? urls[0] ?? '')),
    place,
    version,
    root: get('SOURCE_SUBDIR'),
    options: (values.get('OPTIONS') ?? [])
      .flatMap((each) => each.split(';'))
      .filter((each) => settled(each) !== '')
      .map((each) => optionIn(each, place)),
    caveats: [...LOST]
      .filter(([key]) => values.has(key))
      .map(([key, why]) => ({ kind: 'lost', place, reason: `${key} is dropped: ${why}` })),
    isSourceOnly: constantOf(get('DOWNLOAD_ONLY') ?? '') === true,
  };

  let source: RequestedSource | undefined;
  if (repository) {
    const tag = get('GIT_TAG') ?? (isCpm && get('VERSION') ? `v${get('VERSION')}` : undefined);
    if (!tag)
      declaration.caveats.push({
        kind: 'assumed',
        place,
        reason: "it has no GIT_TAG, so the repository's default branch is used",
      });
    source = { repository, commit: tag?.replace(/^(origin|(refs\/)?tags)\//, '') ?? 'HEAD' };
  } else if (urls[0]) {
    const checksum = get('URL_HASH')?.replace('=', ':') ?? (get('URL_MD5') && `md5:${get('URL_MD5')}`);
    source = { download: urls[0], checksum, mirrors: urls.slice(1) };
  } else if (get('SOURCE_DIR') && !values.has('DOWNLOAD_COMMAND')) source = { directory: get('SOURCE_DIR')! };
  const open = [get('NAME'), ...Object.values(source ?? {}), declaration.root]
    .flat()
    .find((text) => text && !isLiteral(text));
  if (open) declaration.problem = `${shown(open)} has a variable that is not set to a literal`;
  else if ((repository ?? urls[0]) && get('SOURCE_DIR'))
    declaration.problem = 'the project wants its files in a SOURCE_DIR of its own';
  else if (!source && (!isCpm || declaration.caveats.length > 0))
    declaration.problem = 'it has no git repository, archive or folder, and Needy fetches nothing else';
  return { ...declaration, source, patches: patchesIn(values, folders, declaration) };
}

/** Spells out CPM's `gh:owner/name@version#tag`, and the same with a URL. */
function expandShorthand(text: string): string[] {
  const [, address = text, first = '', second = ''] =
    /^(.*?)([@#][^@#:/]*|#[^@#:]*)?([@#][^@#:/]*|#[^@#:]*)?$/.exec(text) ?? [];
  const [, scheme = '', rest = ''] = /^(\w\w):(.*)$/.exec(address) ?? [];
  const keyword = SHORT_HOSTS[scheme.toLowerCase()] ?? (/\.git\/?$/.test(address) ? 'GIT_REPOSITORY' : 'URL');
  const marks = [first, second]
    .filter(Boolean)
    .flatMap((mark) => [mark[0] === '@' ? 'VERSION' : keyword === 'URL' ? 'URL_HASH' : 'GIT_TAG', mark.slice(1)]);
  return [keyword, scheme.toLowerCase() in SHORT_HOSTS ? rest : address, ...marks];
}

function nameIn(address: string): string {
  const last = address
    .replace(/\/(-\/)?archive\/.*|\/+$|\?.*/, '')
    .split(/[/:]/)
    .at(-1)!;
  return last.replace(/\.(git|zip|tgz|tar(\.\w+)?)$/i, '').replace(/(?<=.)[-_]v?\d+(\.\d+)+.*$/, '');
}

function optionIn(text: string, place: string): Option {
  const [, name = '', value = ''] = /^\s*(\S*)\s*([^]*?)\s*$/.exec(text)!;
  return { name: shown(name), value: isLiteral(text) ? value || 'ON' : undefined, place };
}

/** Finds the patch files in CPM's PATCHES, and in a PATCH_COMMAND that does nothing but apply them. */
function patchesIn(values: Map<string, string[]>, folders: string[], { caveats, place }: Declaration): string[] {
  const locate = (file: string): string | undefined => folders.map((folder) => path.resolve(folder, file)).find(isFile);
  const lose = (reason: string): string[] => (caveats.push({ kind: 'lost', place, reason }), []);
  const listed = (values.get('PATCHES') ?? []).flatMap(
    (file) => locate(file) ?? lose(`the patch ${shown(file)} is not found`),
  );
  const words = (values.get('PATCH_COMMAND') ?? []).filter((word) => settled(word) !== '');
  if (words.length === 0) return listed;
  const files = words
    .map((word) => word.replace(/^(<|--input=)/, ''))
    .filter((word) => path.isAbsolute(word) && isFile(word));
  const others = words.filter((word) => !files.some((file) => word.endsWith(file))).map(shown);
  const isPlain = others.every((word) =>
    /^(git|apply|patch|\$\{(GIT|PATCH)\w*\}|-p[01]?|[01]|-[a-zA-Z]+|--(?!directory)[\w=-]+|<|&&|\|\||true|COMMAND|checkout|reset|restore|\.)$/i.test(
      word,
    ),
  );
  if (files.length > 0 && isPlain && others.some((word) => /apply|patch/i.test(word)))
    return [...listed, ...new Set(files)];
  return [
    ...listed,
    ...lose(
      'its PATCH_COMMAND is not run, so the library is built unpatched; put the change in a file under "patches"',
    ),
  ];
}
