import { fileURLToPath } from 'node:url';
import { released, upstream } from '../test/helpers/full.ts';
import { compare, shell } from './measure.ts';

const cmake = (name, options) =>
  `cmake -S ${name} -B ${name}/out -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_TESTING=OFF -DCMAKE_INSTALL_PREFIX=$PWD/prefix ${options}; cmake --build ${name}/out -j2; cmake --install ${name}/out`;
const autotools = (name) =>
  `(cd ${name}; [ -f configure ] || sh autogen.sh; ./configure --prefix=$PWD/../prefix --with-pic; make -j2; make install)`;

/** Each library's archive, its keys in a needs file, and the same build by hand. */
const LIBRARIES = {
  fmt: [
    'fmtlib',
    { project: { 'cmake-options': { FMT_TEST: false, FMT_DOC: false } } },
    cmake('fmt', '-DFMT_TEST=OFF -DFMT_DOC=OFF'),
  ],
  spdlog: [
    'spdlog',
    { dependencies: 'fmt', project: { 'cmake-options': { SPDLOG_FMT_EXTERNAL: true, SPDLOG_BUILD_EXAMPLE: false } } },
    cmake('spdlog', '-DSPDLOG_FMT_EXTERNAL=ON -DSPDLOG_BUILD_EXAMPLE=OFF'),
  ],
  libuv: ['libuv1', { project: { type: 'cmake' } }, cmake('libuv', '')],
  libsodium: ['libsodium', {}, autotools('libsodium')],
  lua: [
    'lua5.4',
    { project: { 'make-prefix-arg': 'INSTALL_TOP' } },
    'make -C lua -j2; make -C lua install INSTALL_TOP=$PWD/prefix',
  ],
};

function coldBuild(machine) {
  const entries = Object.entries(LIBRARIES).map(([name, [source, keys, script]]) => ({
    name,
    keys,
    script,
    ...upstream(source),
  }));
  const folder = machine.project(
    'cold',
    Object.fromEntries(entries.map(({ name, url, checksum, keys }) => [name, { download: url, checksum, ...keys }])),
  );
  const work = {
    folder,
    command: 'needy satisfy -j2',
    environment: { NEEDY_CACHE_DIR: 'empty' },
    before: 'rm -rf needs empty',
    says: /5 built/,
  };
  return { entries, folder, work };
}

/** The first release watched no input and observed no header, so the difference is what those checks cost. */
export async function checks(machine) {
  const work = { ...coldBuild(machine).work, clock: 'processor' };
  const unchecked = { ...work, command: ['node', released(), 'satisfy', '-j2'] };
  await compare('The same, in processor time', work, 'Needy 0.1.0, which checks nothing', unchecked, 3);
}

export async function cold(machine) {
  const { entries, folder, work } = coldBuild(machine);
  const byHand = entries.map(
    ({ name, url, script }) =>
      `mkdir ${name}; tar -C ${name} --strip-components=1 -xf ${fileURLToPath(url)}; ${script}`,
  );
  const yardstick = shell(folder, ['cd hand', ...byHand].join('\n'), 'rm -rf hand; mkdir hand');
  await compare('Cold build of five real libraries', work, 'one after another, each `-j2`', yardstick, 2);
}
