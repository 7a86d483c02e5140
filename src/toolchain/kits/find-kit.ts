import type { ToolchainDefinition } from '../../needs/definitions.js';
import type { Target } from '../targets.js';
import { androidKit } from './android.js';
import { appleKit } from './apple.js';
import { declaredKit } from './declared.js';
import { emscriptenKit } from './emscripten.js';
import { gnuKit } from './gnu.js';
import type { Kit, KitSearch } from './kit.js';
import { msvcKit } from './msvc.js';

const KITS: Record<string, (target: Target, search: KitSearch) => Kit | Promise<Kit>> = {
  windows: async (target, search) => (await msvcKit(target, search)) ?? gnuKit(target, search),
  android: androidKit,
  macos: appleKit,
  ios: appleKit,
  iossimulator: appleKit,
  tvos: appleKit,
  tvossimulator: appleKit,
  emscripten: emscriptenKit,
};

/** Finds this machine's kit for a target, and applies the target's entry in `toolchains` if there is one. */
export async function findKit(
  target: Target,
  declared: ToolchainDefinition | undefined,
  search: KitSearch,
): Promise<Kit> {
  const find = Object.hasOwn(KITS, target.platform) && !target.triple ? KITS[target.platform]! : gnuKit;
  const found = await find(declared?.triple ? { ...target, triple: declared.triple } : target, search);
  return declared ? declaredKit(declared, found, search) : found;
}
