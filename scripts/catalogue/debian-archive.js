import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { aptAsRoot } from './debian-packages.js';
import { isVersionOf } from './is-version-of.js';
import { withLock } from './with-lock.js';

/** Debian removes a file when a newer version replaces it, so older lists may name files that are gone. */
const LISTS_LIFETIME = 24 * 60 * 60 * 1000;
const ALGORITHMS = { 32: 'md5', 40: 'sha1', 64: 'sha256', 128: 'sha512' };
const UPSTREAM_ARCHIVE = /^([^_]+)_(.+)\.orig\.tar\.\w+$/;

/** Derives entries for a release's sources from the machine's own entries for packages. */
function sourceEntries(release) {
  const format = `$(CODENAME) deb-src $(REPO_URI) ${release} $(COMPONENT)`;
  const args = ['indextargets', '--format', format, 'Created-By: Packages', 'Origin: Debian'];
  const lines = execFileSync('apt-get', args, { encoding: 'utf8' }).split('\n');
  const main = lines.filter((line) => line && !/^[a-z]+-(security|updates|backports) /.test(line));
  return [...new Set(main.map((line) => `${line.replace(/^\S+ /, '')}\n`))].join('');
}

/** Fetches a release's lists into the work folder, so that the machine's setup stays as it is. Returns apt's options. */
function prepareApt(work, release) {
  const folder = path.join(work.apt, release);
  const options = [
    ...[`Dir::Etc::SourceList=${folder}/sources.list`, 'Dir::Etc::SourceParts=/dev/null'],
    ...[`Dir::State::Lists=${folder}/lists`, `Dir::Cache=${folder}/cache`],
    `APT::Sandbox::User=${os.userInfo().username}`,
  ].flatMap((option) => ['-o', option]);
  const stamp = path.join(folder, 'fetched');
  if (fs.existsSync(stamp) && Date.now() - fs.statSync(stamp).mtimeMs < LISTS_LIFETIME) return options;
  for (const name of ['lists/partial', 'cache']) fs.mkdirSync(path.join(folder, name), { recursive: true });
  if (!sourceEntries(release)) aptAsRoot('update');
  fs.writeFileSync(path.join(folder, 'sources.list'), sourceEntries(release));
  execFileSync('apt-get', ['-qq', ...options, '--error-on=any', 'update'], { stdio: 'pipe' });
  fs.writeFileSync(stamp, '');
  return options;
}

/** Downloads a package's upstream archive into a folder, and returns apt's complaints. */
function download(work, release, request, folder) {
  const options = prepareApt(work, release);
  const draft = fs.mkdtempSync(path.join(work.apt, 'download-'));
  const source = ['-qq', ...options, 'source', '--only-source', '--tar-only'];
  // A mirror may lack Debian's own files of a package, so apt's exit status says nothing about the upstream archive.
  const { stderr } = spawnSync('apt-get', [...source, '--download-only', request], { cwd: draft, encoding: 'utf8' });
  // With --print-uris, apt lists the files that are still missing or incomplete.
  const missing = spawnSync('apt-get', [...source, '--print-uris', request], { cwd: draft, encoding: 'utf8' }).stdout;
  for (const name of fs.readdirSync(draft).filter((name) => UPSTREAM_ARCHIVE.test(name))) {
    if (!missing.includes(` ${name} `)) fs.renameSync(path.join(draft, name), path.join(folder, name));
  }
  fs.rmSync(draft, { recursive: true });
  return stderr;
}

async function findArchive(work, debian, version) {
  const [release, request] = debian.split('/');
  const folder = path.join(work.sources, release);
  fs.mkdirSync(folder, { recursive: true });
  const held = () =>
    fs.readdirSync(folder).filter((name) => UPSTREAM_ARCHIVE.exec(name)?.[1] === request.split('=')[0]);
  const find = () => held().find((name) => isVersionOf(UPSTREAM_ARCHIVE.exec(name)[2], version));
  const complaints = find()
    ? ''
    : await withLock(work, 'apt', () => find() ?? download(work, release, request, folder));
  if (find()) return path.join(folder, find());
  if (held().length > 0) throw new Error(`${debian} is not version ${version}: its archive is ${held().join(', ')}.`);
  throw new Error(`apt could not download the upstream archive of ${debian}.\n${complaints}`);
}

/** Returns the file and checksum of Debian's copy of a proven version, which is downloaded if need be. */
export async function debianArchive(work, recipe, version) {
  const { debian, checksum: stated } = recipe.data.proven[version];
  const place = `${recipe.file}: proven.${version}`;
  if (!/^[a-z]+\/[a-z0-9][^/]*$/.test(debian)) throw new Error(`${place} needs a key like "debian: trixie/zlib".`);
  const file = await findArchive(work, debian, version);
  const content = fs.readFileSync(file);
  const digest = (algorithm) => createHash(algorithm).update(content).digest('hex');
  const digits = stated?.replace(/^\w+:/, '').toLowerCase();
  if (digits && digest(ALGORITHMS[digits.length] ?? 'sha256') !== digits) {
    throw new Error(`${place} states the checksum ${stated}, but ${file} has sha256:${digest('sha256')}.`);
  }
  return { file, checksum: `sha256:${digest('sha256')}` };
}
