import type { Context } from '../base/context.js';
import { redact } from '../base/redact.js';
import type { Git } from './git.js';
import { parseListing } from './resolve-commit.js';
import type { PinnedRepository } from './source.js';

/** The ways in which build files ask for the tag: `git describe`, its options on a later line, and Meson's function. */
const ASKS_FOR_TAG = [
  '(^|[^a-z])git([^a-z].*)?[^a-z]describe([^a-z]|$)',
  'describe[^a-z]+(tags|always|abbrev|dirty|exact-match)',
  '^[[:space:]]*describe[[:space:]]*$',
  'vcs_tag *\\(',
];
/** Files that no build runs, so a mention of `git describe` in them doesn't matter. */
const NOT_BUILD_FILES = [
  '*.md',
  '*.rst',
  '*.adoc',
  '*.html',
  '*.yml',
  '*.yaml',
  '.github',
  'ChangeLog*',
  'NEWS*',
  'README*',
];

/**
 * Warns if a library takes its version from `git describe`, but the needs file names its commit by a hash or a branch
 * although a tag names that commit too. The build sees no tag in that case, and would use a fallback version such as
 * 0.0.0.
 */
export async function suggestTag(git: Git, { url, commit }: PinnedRepository, context: Context): Promise<void> {
  const patterns = ASKS_FOR_TAG.flatMap((pattern) => ['-e', pattern]);
  const paths = NOT_BUILD_FILES.map((pattern) => `:!${pattern}`);
  const found = await git.attempt(['grep', '-EIilz', '--no-color', ...patterns, '--', '.', ...paths]);
  const files = found.stdout.split('\0').filter(Boolean);
  // The file nearest to the top is the likeliest to be part of the build.
  const [file] = files.sort((a, b) => a.split('/').length - b.split('/').length);
  if (file === undefined) return;

  const refs = parseListing((await git.attempt(['ls-remote', '--tags', 'origin'])).stdout);
  const tags = [...refs].flatMap(([ref, target]) => (target === commit ? ref.slice('refs/tags/'.length) : []));
  // A release often shares its commit with its last release candidate. The release has the shorter tag.
  const [tag] = tags.sort((a, b) => Number(/\d\D\d/.test(b)) - Number(/\d\D\d/.test(a)) || a.length - b.length);
  if (tag === undefined) return;
  context.emit({
    type: 'warning',
    message: `${file} in ${redact(url)} uses "git describe", which sees no tag here, so the build may stamp a wrong version`,
    hint: `${commit.slice(0, 12)} is the tag ${tag}; write "commit: ${tag}", and needs.lock will pin the same hash`,
  });
}
