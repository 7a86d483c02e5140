import path from 'node:path';
import { digestOf } from '../../base/digest.js';
import { NeedyError } from '../../base/errors.js';
import { readState } from '../../host/files.js';
import { STATUS_FILE } from '../../needs/layout.js';
import type { Checkout } from '../../plan/checkout.js';
import { openPinnedToolchain } from '../../plan/open-pinned-toolchain.js';
import { kitFor } from '../../plan/plan-toolchain.js';
import type { Kit } from '../../toolchain/kits/kit.js';
import type { InstalledToolchain } from '../../toolchain/pinned/installed-toolchain.js';
import type { Target } from '../../toolchain/targets.js';

/** A pinned toolchain, as the user's own build uses it. */
export interface ProgramToolchain extends InstalledToolchain {
  target: Target;
  kit: Kit;
  /** Changes with the toolchain's files and with its entry in the needs file. It is the same in every profile. */
  id: string;
}

/**
 * Describes a target's pinned toolchain. Returns undefined if there is no pin. A toolchain that is not installed is an
 * error, unless `ifInstalled` is given.
 */
export async function openProgramToolchain(
  checkout: Checkout,
  target: Target,
  { ifInstalled = false } = {},
): Promise<ProgramToolchain | undefined> {
  const pinned = await openPinnedToolchain(checkout, target);
  if (!pinned || (ifInstalled && !pinned.installed)) return undefined;
  const { name, prefix, installed } = pinned;
  if (!installed) throw new NeedyError('workspace', `${name} is not installed`, { hint: 'run "needy satisfy" first' });
  const needs = await checkout.needs(target);
  const key = readState<{ receipt?: { hash: string } }>(path.join(prefix, STATUS_FILE))?.receipt?.hash;
  const id = digestOf(JSON.stringify([key, checkout.toolchainOf(target, needs)])).slice(0, 12);
  return { ...installed, target, kit: await kitFor({ target, needs }, checkout), id };
}
