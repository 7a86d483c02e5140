import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import zlib from 'node:zlib';
import { onTestFinished } from 'vitest';
import { meddle, pauseAt } from './meddler.ts';
import { installCopy, scripted } from './sandbox.ts';

const VERSIONS = 5;
const ACTORS = 16;
const NOBODY = 65534;

/** The source of one version, and so the tree that it must give. */
function filesOf(version) {
  const text = (index) => createHash('shake256', { outputLength: 3000 }).update(`${version} ${index}`).digest('hex');
  return Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`${index}.h`, text(index)]));
}

const LIBRARIES = {
  base: scripted('cp *.h {build_directory}/include; ln -s 0.h {build_directory}/include/link.h'),
  lib: scripted(
    [
      pauseAt('before'),
      'cat "$CMAKE_PREFIX_PATH/include/0.h" 1.h > {build_directory}/lib/data || true',
      pauseAt('after'),
      'echo {build_directory} > {build_directory}/lib/where.pc',
    ],
    { dependencies: 'base' },
  ),
};

/** `base` is left unjudged where the meddler may have changed it after Needy last looked. */
function isRight(project, version, { judgesBase = true } = {}) {
  const files = filesOf(version);
  const holds = (folder, expected) =>
    String(project.files(folder)) === String(Object.keys(expected).sort()) &&
    Object.entries(expected).every(([name, text]) => project.read(`${folder}/${name}`) === text);
  return (
    (!judgesBase || holds(project.installed('base', 'include'), { ...files, 'link.h': files['0.h'] })) &&
    holds(project.installed('lib', 'lib'), {
      data: files['0.h'] + files['1.h'],
      'where.pc': `${project.installed('lib')}\n`,
    })
  );
}

/** What is wrong with some actors' machines. `mount` is run on the local cache, in a namespace of the process's own. */
function traitOf(index, machine) {
  const skewed = (days) => {
    const shim = `const Real = Date, now = () => Real.now() + ${days} * 864e5;
      Date = class extends Real { constructor(...args) { args.length ? super(...args) : super(now()); } static now = now; };`;
    return {
      environment: {
        NODE_OPTIONS: `--require ${machine.write({ [`clock${days}.cjs`]: shim }).path(`clock${days}.cjs`)}`,
      },
    };
  };
  const traits = [
    () => ({ mount: 'mount -t tmpfs -o size=32k full "$0"' }),
    () => ({ mount: 'mount -t tmpfs other "$0"' }),
    () => ({ mount: 'mount --bind "$0" "$0"; mount -o remount,bind,ro "$0"' }),
    () => skewed(3),
    () => skewed(-3),
    () => ({ uid: NOBODY }),
  ];
  return traits[index]?.() ?? {};
}

/** Each returns an object's new bytes. `other` is a sound object of another key. */
const DAMAGE = [
  (bytes, _, random) => bytes.subarray(0, Math.floor(random() * (bytes.length - 1))),
  (bytes, _, random) =>
    bytes.map((byte, index) => (index === Math.floor(random.peek * bytes.length) ? byte ^ 0x10 : byte)),
  () => Buffer.from('<html>Please sign in</html>'),
  (_, other) => other,
  // A well-formed archive with one wrong letter, which only the receipt's digest can tell.
  (bytes) =>
    zlib.gzipSync(
      Buffer.from(
        zlib
          .gunzipSync(bytes)
          .toString('latin1')
          .replace(/[0-9a-f](?=[0-9a-f]{1000})/, 'X'),
        'latin1',
      ),
    ),
];

function seeded(seed) {
  let count = 0;
  const random = () =>
    (random.peek = createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32);
  return Object.assign(random, { pick: (list) => list[Math.floor(random() * list.length)] });
}

export function directoryStore(machine, name) {
  const root = machine.folder(name).real;
  fs.chmodSync(root, 0o777);
  const quietly = (work) =>
    Promise.resolve()
      .then(work)
      .catch(() => undefined);
  return {
    address: root,
    read: (key) => quietly(() => fs.readFileSync(`${root}/${key}`)),
    write: (key, bytes) => quietly(() => (fs.writeFileSync(`${root}/${key}`, bytes), true)),
    remove: (key) => quietly(() => fs.rmSync(`${root}/${key}`)),
    names: async () => machine.files(root).filter((file) => !/^\.needy\/(growth|statistics-1)$/.test(file)),
  };
}

/** Ceph, behind a proxy that drops or stalls some connections in mid-stream. */
export async function cephStore(ceph, seed) {
  const [Bucket, random, sockets] = [await ceph.newBucket(), seeded(`${seed} proxy`), new Set()];
  const store = { isCalm: false, cut: 0 };
  const proxy = net.createServer((client) => {
    const server = net.connect(ceph.port, '127.0.0.1');
    let left = !store.isCalm && random() < 0.25 ? random() * 15_000 : Infinity;
    const stalls = random() < 0.5;
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).on('close', () => (sockets.delete(from), to.end()));
      from.on('data', (chunk) => {
        if (left < 0) return;
        to.write(chunk.subarray(0, Math.min(left, chunk.length)));
        if ((left -= chunk.length) >= 0) return;
        store.cut++;
        if (!stalls) client.resetAndDestroy();
      });
    }
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void (proxy.close(), sockets.forEach((socket) => socket.destroy())));
  return Object.assign(store, {
    address: `s3://${Bucket}`,
    environment: { ...ceph.as('admin'), AWS_ENDPOINT_URL: `http://127.0.0.1:${proxy.address().port}` },
    read: (Key) =>
      ceph
        .call('GetObject', { Bucket, Key })
        .then(async ({ Body }) => Buffer.from(await Body.transformToByteArray()))
        .catch(() => undefined),
    write: (Key, Body) => ceph.call('PutObject', { Bucket, Key, Body }),
    remove: (Key) => ceph.call('DeleteObject', { Bucket, Key }),
    names: () => ceph.keysIn(Bucket),
  });
}

/**
 * Sixteen processes satisfy, publish, restore and maintain until they have met `goal` faults: kills, damaged
 * objects, and dependencies and sources that change under a build. The seed fixes each actor's choices; how they interleave is up to the machine. `edit` changes the bundle.
 * The first wrong result whose description holds `stopsAt` ends the campaign.
 */
export async function runCampaign(machine, team, { seed, goal, edit = (code) => code, stopsAt = '' }) {
  const tally = { runs: 0, kills: 0, damaged: 0, deleted: 0, meddled: 0, rejected: 0, checked: 0, faults: [] };
  const [node, needy] = installCopy(machine, edit);
  const locals = [0, 1, 2, 3].map((index) => directoryStore(machine, `local${index}`));
  const needs = { libraries: LIBRARIES, 'build-caches': [{ path: team.address, 'idle-timeout': '1s', retries: 1 }] };
  const sourceOf = (version) =>
    Object.fromEntries(Object.entries(filesOf(version)).map(([name, text]) => [`src/${name}`, text]));
  const reference = machine.folder('reference', { 'needs.yaml': { libraries: LIBRARIES } });
  const keys = [];
  for (let version = 0; version < VERSIONS; version++)
    keys.push(
      (await reference.write(sourceOf(version)).json('satisfy')).libraries.map(
        ({ key }) => `${key}/distribution.tar.gz`,
      ),
    );
  const sound = (key) => fs.readFileSync(`${machine.cache}/${key}`);
  let usualMs = 2000;
  const isEnough = () => {
    const counts = [tally.kills, tally.damaged + tally.deleted, tally.meddled];
    return counts.reduce((sum, count) => sum + count) >= goal && counts.every((count) => count >= goal / 10);
  };

  async function act(index) {
    const [random, trait] = [seeded(`${seed} ${index}`), traitOf(index, machine)];
    const local = locals[index % locals.length];
    const project = machine.folder(`actor${index}`, { 'needs.yaml': needs, '.home/tmp/.keep': '' });
    if (trait.uid) await project.sh(`chown -R ${trait.uid} .`);
    const environment = {
      ...team.environment,
      ...trait.environment,
      HOME: project.path('.home'),
      TMPDIR: project.path('.home/tmp'),
      NEEDY_CACHE_DIR: local.address,
      PATH: '/usr/bin:/bin',
    };
    const start = (args) => {
      const wrapper = trait.mount ? ['unshare', '-m', 'sh', '-ec', `${trait.mount}; exec "$@"`, local.address] : [];
      const NEEDY_LINK_MODE = random.pick(['copy', 'copy', 'hardlink']);
      tally.runs++;
      return project.start(
        [...wrapper, node, needy, ...args.split(' ')],
        { ...environment, NEEDY_LINK_MODE },
        { uid: trait.uid, gid: trait.uid },
      );
    };
    const check = ({ status, stderr }, version, options) => {
      tally.checked++;
      tally.rejected += stderr.match(/is not used \((damaged|mismatched)/g)?.length ?? 0;
      if (status !== 0) tally.faults.push(`actor ${index} failed: ${stderr}`);
      else if (!isRight(project, version, options)) tally.faults.push(`actor ${index} got a wrong tree: ${stderr}`);
    };

    /** A disturbed build may fail. If it succeeds its tree must be right, and the next build must repair the rest. */
    async function buildWhileMeddling(version) {
      project.write({ '.home/wait': '' });
      const running = start(random.pick(['satisfy -f lib', 'satisfy --recache --publish lib']));
      const changes = await meddle(project, running, random);
      tally.meddled += changes.length;
      fs.rmSync(project.path('.home/wait'));
      const result = await running;
      if (result.status === 0 || !/changed during the build/.test(result.stderr))
        check({ ...result, stderr: `after "${changes}": ${result.stderr}` }, version, { judgesBase: false });
      check(await start('satisfy -f lib'), version);
      for (const name of ['lib', 'base'])
        fs.rmSync(project.path('needs', name, 'set-aside'), { recursive: true, force: true });
    }

    while (!isEnough() && !tally.faults.some((fault) => fault.includes(stopsAt))) {
      const version = Math.floor(random() * VERSIONS);
      project.write(sourceOf(version));
      // project.remove would make hard-linked files writable first, and so change them under other actors' builds.
      if (random() < 0.3) fs.rmSync(project.path('needs'), { recursive: true, force: true });
      await harm(keys[version], [team, local], random);
      // The meddler is root, and would leave files that another user may not replace.
      if (random() < 0.45 && !trait.uid) {
        await buildWhileMeddling(version);
        continue;
      }
      const args = random.pick([
        'satisfy',
        'satisfy',
        'satisfy --publish',
        'satisfy --publish',
        'prebuild',
        `cache maintain ${team.address} --max-entries 8`,
        'cache maintain --max-entries 6',
      ]);
      const [running, begun] = [start(args), performance.now()];
      // Nothing is at stake while Node starts.
      const timer =
        random() < 0.85
          ? setTimeout(() => running.child.kill('SIGKILL'), usualMs * (0.25 + 0.65 * random()))
          : undefined;
      const result = await running;
      clearTimeout(timer);
      if (running.child.signalCode === 'SIGKILL') {
        tally.kills++;
        check(await start('satisfy'), version);
      } else if (args.startsWith('satisfy')) check(result, version);
      else if (result.stderr.includes('this is a bug')) tally.faults.push(result.stderr);
      if (!timer && args.startsWith('satisfy')) usualMs += 0.3 * (performance.now() - begun - usualMs);
    }
    return async () => {
      project.write(sourceOf(0)).remove('needs/lib/build');
      check(await start('satisfy'), 0);
      return project.files().filter((file) => /^needs\/\.needy\/tmp\/|\.tmp$|^\.home\/tmp\/(?!\.keep)/.test(file));
    };
  }

  async function harm(wanted, stores, random) {
    for (const key of wanted) {
      for (const store of stores) {
        const [choice, kind] = [random(), random.pick(DAMAGE)];
        const bytes = choice < 0.8 && (await store.read(key));
        if (!bytes || !bytes.equals(sound(key))) continue;
        if (choice < 0.07) tally.deleted += Number(await store.remove(key).then(() => 1));
        else if (await store.write(key, kind(bytes, sound(wanted.find((other) => other !== key)), random)))
          tally.damaged++;
      }
    }
  }

  const finals = await Promise.all(Array.from({ length: ACTORS }, (_, index) => act(index)));
  if (tally.faults.length > 0) return { ...tally, left: [] };
  team.isCalm = true;
  const left = (await Promise.all(finals.map((final) => final()))).flat();
  // Maintenance spares what a live writer may still be using, so it is given an hour's distance.
  await machine.sh("find . -path '*/.needy/*' ! -type l -exec touch -d '2 hours ago' {} +");
  for (const store of [team, ...locals]) {
    await machine.ok(`cache clear ${store.address}`, team.environment);
    left.push(...(await store.names()));
  }
  return { ...tally, cut: team.cut ?? 0, left };
}
