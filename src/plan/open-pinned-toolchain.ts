import path from 'node:path';
import { readState } from '../host/files.js';
import { STATUS_FILE } from '../needs/layout.js';
import { examineToolchain } from '../toolchain/pinned/examine-toolchain.js';
import type { InstalledToolchain } from '../toolchain/pinned/installed-toolchain.js';
import type { Target } from '../toolchain/targets.js';
import type { Checkout } from './checkout.js';
import { kitFor } from './plan-toolchain.js';

export interface PinnedToolchain {
  /** The name of its library. */
  name: string;
  /** That library's build directory. */
  prefix: string;
  /** What the build directory holds now, whatever its key. Undefined if nothing is installed there. */
  installed: InstalledToolchain | undefined;
}

/** Describes a target's toolchain if that is pinned. Nothing is installed for this, so satisfy the library first. */
export async function openPinnedToolchain(checkout: Checkout, target: Target): Promise<PinnedToolchain | undefined> {
  const needs = await checkout.needs(target);
  if (checkout.toolchainOf(target, needs)?.from === undefined) return undefined;
  const kit = await kitFor({ target, needs }, checkout);
  const { library: name, prefix } = kit.pin!;
  const digest = readState<{ receipt?: { digest: string } }>(path.join(prefix, STATUS_FILE))?.receipt?.digest;
  return {
    name,
    prefix,
    installed: digest ? await examineToolchain(kit, target, digest, checkout.context) : undefined,
  };
}
