import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Each changes an installed dependency or a source, and may return a function that hides the change again. */
const MEDDLINGS = {
  'edit a dependency': ({ header }) => void overwrite(header, 'edited'),
  'edit a dependency and put it back': ({ header }) => {
    const [content, { atime, mtime }] = [fs.readFileSync(header), fs.statSync(header)];
    overwrite(header, Buffer.alloc(content.length, 'e'));
    return () => (overwrite(header, content), fs.utimesSync(header, atime, mtime));
  },
  'swap a dependency and swap it back': ({ base, header, aside }) => {
    fs.rmSync(aside, { recursive: true, force: true });
    fs.renameSync(base, aside);
    fs.cpSync(aside, base, { recursive: true, verbatimSymlinks: true });
    overwrite(header, 'swapped');
    return () => (fs.rmSync(base, { recursive: true, force: true }), fs.renameSync(aside, base));
  },
  'remove a header': ({ header }) => fs.rmSync(header),
  'remove a dependency': ({ base }) => fs.rmSync(base, { recursive: true }),
  'edit a source': ({ source }) => fs.writeFileSync(`${source}/1.h`, 'edited', { flag: 'r+' }),
  'swap a source': ({ source }) => {
    const aside = `${source}.swapped`;
    fs.rmSync(aside, { recursive: true, force: true });
    fs.renameSync(source, aside);
    fs.cpSync(aside, source, { recursive: true });
    fs.writeFileSync(`${source}/1.h`, 'swapped');
  },
  'remove a source': ({ source }) => fs.rmSync(source, { recursive: true }),
};

/** Editors replace a file that is read-only, as a hard link into the local cache is. */
function overwrite(file, content) {
  if (!(fs.statSync(file).mode & 0o200)) fs.rmSync(file);
  fs.writeFileSync(file, content);
}

/** An earlier change may have removed what this one is about. */
function ifStillThere(change) {
  try {
    return change();
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
  }
}

/** The step with which `lib` lets the meddler act. It goes on at once unless the meddler has asked it to wait. */
export function pauseAt(name) {
  return `if [ -e ~/wait ]; then touch ~/${name}; while [ -e ~/wait ] && [ -e ~/${name} ]; do sleep 0.1; done; fi`;
}

/**
 * Changes a dependency or a source while `lib` is being built: before the build reads them, and again afterwards to
 * hide the change. Returns the names of the changes that it made before the run ended.
 */
export async function meddle(project, running, random) {
  const places = {
    base: project.installed('base'),
    header: project.installed('base', 'include/0.h'),
    source: project.path('needs/lib/source'),
    aside: project.path('.home/aside'),
  };
  let isOver = false;
  running.then(() => (isOver = true));
  const atPause = async (name, work) => {
    const marker = project.path('.home', name);
    while (!isOver && !fs.existsSync(marker)) await sleep(30);
    const result = fs.existsSync(marker) && !isOver ? work() : undefined;
    fs.rmSync(marker, { force: true });
    return result;
  };
  // A lone change shows whether its own check works. Several at once also test how Needy recovers from them together.
  const chosen = new Set(
    Array.from({ length: random.pick([1, 1, 3, 5, 6]) }, () => random.pick(Object.keys(MEDDLINGS))),
  );
  const undoings = await atPause('before', () =>
    Object.keys(MEDDLINGS)
      .filter((name) => chosen.has(name))
      .flatMap((name) => ifStillThere(() => ({ name, undo: MEDDLINGS[name](places) })) ?? []),
  );
  await atPause('after', () => undoings?.toReversed().forEach(({ undo }) => undo && ifStillThere(undo)));
  await running;
  return undoings?.map(({ name }) => name) ?? [];
}
