import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { findExecutable } from '../../host/find-executable.js';
import * as fs from '../../host/fs.js';
import type { Target } from '../targets.js';
import { binaryTools, type Kit, type KitSearch } from './kit.js';

/** Returns the kit for WebAssembly, which uses the Emscripten on PATH. */
export function emscriptenKit({ architecture }: Target, { environment }: KitSearch): Kit {
  if (!/^wasm(32|64)$/.test(architecture)) {
    throw new NeedyError('usage', `emscripten has no architecture "${architecture}"`, { hint: 'use wasm32 or wasm64' });
  }
  const find = (name: string): string | undefined => findExecutable(name, environment);
  const compiler = find('emcc');
  const file =
    compiler && path.join(path.dirname(fs.realpathSync(compiler)), 'cmake/Modules/Platform/Emscripten.cmake');
  return {
    compilers: { c: ['emcc'], cxx: ['em++'] },
    flags: architecture === 'wasm64' ? ['-sMEMORY64'] : [],
    triple: `${architecture}-unknown-emscripten`,
    environment: binaryTools('em', find),
    cmake: { system: 'Emscripten', file },
    remedy: 'install Emscripten, and put emcc on PATH',
  };
}
