import path from 'node:path';
import { isFile, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { Git } from './git.js';

/** A file in a clone's git folder, with a line "HASH REF" for each ref that `sealClone` removed. */
const HIDDEN_REFS = 'needy-hidden-refs';

export interface Ref {
  name: string;
  object: string;
}

/**
 * Hides everything in a clone that the library's key doesn't cover. What remains is the checked-out commit, without its
 * parents, and the tag that the needs file asked for. Otherwise a build's `git describe` or `git rev-list --count`
 * would depend on earlier fetches and on the server. No git object is deleted, so going back to an earlier commit needs
 * no fetch. Returns the hidden branches and stash that may hold someone's work.
 */
export async function sealClone(git: Git, tag?: string): Promise<Ref[]> {
  const [folder, commit] = (await git.run('rev-parse', '--absolute-git-dir', 'HEAD')).split('\n') as [string, string];
  const refs = parseRefs(await git.run('for-each-ref', '--format=%(objectname) %(refname)'));
  const tagObject = tag && (await objectForTag(git, tag, commit, [...hiddenRefs(folder), ...refs]));

  const unwanted = refs.filter(({ name, object }) => name !== tag || object !== tagObject);
  appendLines(
    path.join(folder, HIDDEN_REFS),
    unwanted.filter(({ name }) => !name.startsWith('refs/remotes/')).map(({ name, object }) => `${object} ${name}`),
  );
  // Git won't delete a symbolic ref and its target together, so origin/HEAD goes first.
  const isSymbolic = ({ name }: Ref): boolean => name.endsWith('/HEAD');
  for (const group of [unwanted.filter(isSymbolic), unwanted.filter((ref) => !isSymbolic(ref))]) {
    const commands = group.map(({ name }) => `delete ${name}\n`).join('');
    if (commands) await git.runWithInput(commands, 'update-ref', '--no-deref', '--stdin');
  }
  if (tag && tagObject) await git.run('update-ref', tag, tagObject);

  appendLines(path.join(folder, 'shallow'), [commit]);
  for (const name of ['FETCH_HEAD', 'ORIG_HEAD']) remove(path.join(folder, name));
  // By default, the length of a short hash depends on how many objects the clone has, which is not in the key.
  await git.run('config', 'core.abbrev', '7');

  const fetched = new Set(refs.filter(({ name }) => name.startsWith('refs/remotes/')).map(({ object }) => object));
  return unwanted.filter(
    ({ name, object }) => /^refs\/(heads\/|stash$)/.test(name) && object !== commit && !fetched.has(object),
  );
}

/** Returns the git object for the tag: the repository's own tag if that leads to the commit, and else a stand-in. */
async function objectForTag(git: Git, tag: string, commit: string, known: Ref[]): Promise<string> {
  const candidates = known.filter(({ name }) => name === tag).reverse();
  for (const { object } of candidates) {
    const { stdout } = await git.attempt(['rev-parse', '--verify', '--quiet', `${object}^{commit}`]);
    if (stdout.trim() === commit) return object;
  }
  // The tag was moved or deleted after the lock was written. A plain `git describe` sees only annotated tags, so the
  // stand-in is annotated unless the moved tag is not.
  const [moved] = candidates;
  if (moved && (await git.attempt(['cat-file', '-t', moved.object])).stdout.trim() === 'commit') return commit;
  const text = await standInTag(git, tag, commit);
  return git.runWithInput(text, 'hash-object', '-t', 'tag', '-w', '--literally', '--stdin');
}

/** Returns the text of the annotated tag that stands in for a lost one. It is the same on every machine. */
export async function standInTag(git: Git, tag: string, commit: string): Promise<string> {
  const name = tag.slice('refs/tags/'.length);
  const tagger = /^committer (.*)$/m.exec(await git.run('cat-file', 'commit', commit))![1]!;
  return `object ${commit}\ntype commit\ntag ${name}\ntagger ${tagger}\n\n${name}\n`;
}

function hiddenRefs(folder: string): Ref[] {
  return parseRefs(textOf(path.join(folder, HIDDEN_REFS)));
}

function parseRefs(text: string): Ref[] {
  return [...text.matchAll(/^(\w+) (.+)$/gm)].map(([, object, name]) => ({ name: name!, object: object! }));
}

/** Appends those of the lines that the file doesn't have yet. */
function appendLines(file: string, lines: string[]): void {
  const present = new Set(textOf(file).split('\n'));
  const text = lines.flatMap((line) => (present.has(line) ? [] : `${line}\n`)).join('');
  if (text) fs.appendFileSync(file, text);
}

function textOf(file: string): string {
  return isFile(file) ? fs.readFileSync(file, 'utf8') : '';
}
