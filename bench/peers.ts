import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY, SOURCE } from '../test/helpers/sandbox.ts';
import { BOOST, boostProject } from './libraries.ts';
import { compare, shell } from './measure.ts';

const CONAN_VERSION = '2.26';

/** Each peer gets one package that holds the Boost headers. `fresh` leaves only an archive of it. */
const PEERS = {
  Conan: () => ({
    program: installConan(),
    files: {
      'recipe/conanfile.py': `import shutil\nfrom conan import ConanFile\nclass Headers(ConanFile):\n    name = "headers"\n    version = "1.0"\n    def package(self):\n        shutil.copytree("${BOOST}", self.package_folder + "/include/boost")\n`,
      'conanfile.txt': '[requires]\nheaders/1.0\n',
    },
    setup: '$PEER profile detect; $PEER create recipe --no-remote; $PEER cache save "headers/1.0:*" --file saved.tgz',
    idle: '$PEER install . --no-remote -of out',
    fresh: '$PEER remove -c "*"; rm -rf out',
    restore: '$PEER cache restore saved.tgz; $PEER install . --no-remote -of out',
  }),
  vcpkg: () => ({
    program: onPath('vcpkg')[0],
    files: {
      'ports/headers/vcpkg.json': { name: 'headers', version: '1' },
      'ports/headers/portfile.cmake': `file(COPY ${BOOST} DESTINATION \${CURRENT_PACKAGES_DIR}/include)\nfile(WRITE \${CURRENT_PACKAGES_DIR}/share/headers/copyright "")\n`,
      'vcpkg.json': { dependencies: ['headers'] },
    },
    environment: {
      VCPKG_OVERLAY_PORTS: 'ports',
      VCPKG_DISABLE_METRICS: '1',
      VCPKG_FORCE_SYSTEM_BINARIES: '1',
      X_VCPKG_ASSET_SOURCES: 'x-block-origin',
    },
    setup: '$PEER install',
    idle: '$PEER install',
    fresh: 'rm -rf vcpkg_installed',
    says: /Restored 1 package/,
  }),
  'The original Needy': () => ({
    program: onPath('needy').find((file) => /python/.test(fs.readFileSync(file, 'latin1').slice(0, 200))),
    files: {
      ...SOURCE,
      'needs.json': {
        libraries: {
          headers: {
            directory: 'src',
            project: {
              'build-steps': [`mkdir -p {build_directory}/include; cp -R ${BOOST} {build_directory}/include`],
            },
          },
        },
      },
      '.needyconfig': { 'build-caches': ['cache'] },
    },
    setup: '$PEER satisfy',
    idle: '$PEER satisfy',
    fresh: 'rm -rf needs',
    says: /restored from cache/,
  }),
};

/** Installs Conan from conda-forge on the first run. Without micromamba, Conan is left out. */
function installConan() {
  const prefix = path.join(fs.realpathSync(path.join(REPOSITORY, '.upstream')), `conan-${CONAN_VERSION}`);
  if (!fs.existsSync(`${prefix}/bin/conan`)) {
    if (onPath('micromamba').length === 0) return void console.error('Conan is left out, as micromamba is missing.');
    const source = ['--override-channels', '--channel', 'conda-forge', `conan=${CONAN_VERSION}`];
    execFileSync('micromamba', ['create', '--quiet', '--yes', '--prefix', prefix, ...source]);
  }
  return `${prefix}/bin/conan`;
}

function onPath(name) {
  return process.env.PATH.split(':')
    .map((folder) => path.join(folder, name))
    .filter((file) => fs.existsSync(file));
}

/** Needy beside Conan, and beside each other peer that is on PATH. */
export async function peers(machine) {
  for (const [name, describe] of Object.entries(PEERS)) {
    const peer = describe();
    if (!peer.program) continue;
    const own = { folder: await boostProject(machine), command: 'needy satisfy' };
    const folder = machine.folder(`peer-${name.length}-${name[0]}`, peer.files);
    const environment = { ...peer.environment, PEER: peer.program };
    await folder.sh(peer.setup, environment);
    await own.folder.sh('needy satisfy; sleep 1');
    await compare('Nothing to do, the Boost headers', { ...own, says: /1 up to date/ }, name, {
      ...shell(folder, peer.idle),
      environment,
    });
    const restoring = { ...shell(folder, peer.restore ?? peer.idle, peer.fresh), environment, says: peer.says };
    await compare(
      'Restore the Boost headers',
      { ...own, before: 'rm -rf needs', says: /1 restored/ },
      name,
      restoring,
      3,
    );
  }
}
