import type { Platform } from '../platforms.js';
import { unknown } from './variables.js';

const SYSTEM_NAMES = {
  linux: 'Linux',
  windows: 'Windows',
  macos: 'Darwin',
  ios: 'iOS',
  android: 'Android',
  emscripten: 'Emscripten',
  freebsd: 'FreeBSD',
};

/** The first CMake with dependency providers, and so the oldest that an imported project will meet. */
const CMAKE_VERSION = '3.24.0';

/** Returns the value that CMake gives a variable on a platform, or undefined if CMake leaves the variable unset. */
export function builtInVariable(name: string, { system, processor }: Platform): string | undefined {
  const flag = (isSet: boolean): string => (isSet ? '1' : '');
  const isApple = system === 'macos' || system === 'ios';
  switch (name) {
    case 'WIN32':
      return flag(system === 'windows');
    case 'UNIX':
      return flag(system !== 'windows');
    case 'APPLE':
      return flag(isApple);
    case 'LINUX':
    case 'ANDROID':
    case 'IOS':
    case 'EMSCRIPTEN':
      return flag(system === name.toLowerCase());
    case 'BSD':
      return flag(system === 'freebsd');
    case 'MSVC':
    case 'MINGW':
      return system === 'windows' ? unknown(name) : '';
    case 'CYGWIN':
    case 'MSYS':
    case 'WINDOWS_STORE':
      return '';
    case 'CMAKE_VERSION':
      return CMAKE_VERSION;
    case 'CMAKE_SYSTEM_NAME':
      return SYSTEM_NAMES[system];
    case 'CMAKE_SIZEOF_VOID_P':
      return processor.endsWith('64') ? '8' : '4';
    case 'CMAKE_SYSTEM_PROCESSOR':
      if (system === 'windows') return { x64: 'AMD64', x86: 'x86', arm64: 'ARM64', arm: 'ARM', wasm32: '' }[processor];
      return { x64: 'x86_64', x86: 'i686', arm64: isApple ? 'arm64' : 'aarch64', arm: 'armv7l', wasm32: 'x86' }[
        processor
      ];
  }
  if (/^CMAKE_(MODULE_PATH|PREFIX_PATH|(C|CXX)_STANDARD\w*)$/.test(name)) return undefined;
  return /^(CMAKE_|MSVC_|XCODE)|_(FOUND|POPULATED|ADDED|SOURCE_DIR|BINARY_DIR)$/.test(name) ? unknown(name) : undefined;
}
