import { execFileSync, spawnSync } from 'node:child_process';

/** The Debian packages that proofs need. A recipe that needs another adds it here, with the recipe's name. */
const PACKAGES = [
  ...['g++', 'clang', 'make', 'cmake', 'ninja-build', 'meson', 'pkg-config', 'git', 'bubblewrap'],
  ...['autoconf', 'automake', 'libtool', 'm4', 'perl', 'python3', 'bison', 'flex'],
  'nasm', // ffmpeg, libjpeg-turbo
  'python3-dev', // pybind11
  ...['libx11-dev', 'libxext-dev', 'libxrandr-dev', 'libxinerama-dev', 'libxcursor-dev', 'libxi-dev'], // glfw, SDL
  ...['libxfixes-dev', 'libxrender-dev', 'libwayland-dev', 'libxkbcommon-dev'], // glfw, SDL
  ...['libxss-dev', 'libgl-dev', 'libegl-dev', 'libgles-dev'], // SDL
  ...['libasound2-dev', 'libpulse-dev', 'libdbus-1-dev', 'libudev-dev'], // SDL
  'libltdl-dev', // libffi
  'tcl', // sqlite3
  'tzdata', // date
];

/** Runs apt-get as root. */
export function aptAsRoot(...args) {
  const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=600', ...args];
  if (process.getuid() !== 0) command.unshift('sudo');
  execFileSync(command[0], command.slice(1), { stdio: ['inherit', 'ignore', 'inherit'] });
}

/** Installs those of the packages that the machine lacks. */
export function installPackages() {
  const format = '${Package} ${db:Status-Status}\n';
  const states = spawnSync('dpkg-query', ['-W', '-f', format, ...PACKAGES], { encoding: 'utf8' }).stdout.split('\n');
  const missing = PACKAGES.filter((name) => !states.includes(`${name} installed`));
  if (missing.length === 0) return;
  console.log(`Installing ${missing.join(' ')}`);
  aptAsRoot('update');
  aptAsRoot('install', '-y', '--no-install-recommends', ...missing);
}
