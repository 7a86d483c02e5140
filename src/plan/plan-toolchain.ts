import path from 'node:path';
import type { Environment } from '../base/context.js';
import { withVariables } from '../base/environment-view.js';
import { NeedyError } from '../base/errors.js';
import { digestOfFile } from '../host/digest-of-file.js';
import { isDirectory, isFile } from '../host/files.js';
import { type Fields, stringsIn } from '../needs/fields.js';
import type { Layout } from '../needs/layout.js';
import { type BuildChoices, choicesFor } from '../needs/profile.js';
import { chooseCompiler } from '../toolchain/compilers.js';
import { findKit } from '../toolchain/kits/find-kit.js';
import type { Kit } from '../toolchain/kits/kit.js';
import { type SelectedEnvironment, selectEnvironment } from '../toolchain/select-environment.js';
import type { Target } from '../toolchain/targets.js';
import type { CompilerProbes, Toolchain } from '../toolchain/toolchain.js';
import { callerEnvironment } from './caller-environment.js';
import type { Checkout } from './checkout.js';
import type { Node } from './graph.js';
import { portableText, WORKSPACE_TOKEN } from './portable.js';

export async function kitFor({ target, needs, subject }: Node, checkout: Checkout): Promise<Kit> {
  const { context, targetOptions } = checkout;
  const declared = checkout.toolchainOf(target, needs);
  const file = declared?.['cmake-toolchain-file'];
  if (file !== undefined && !isFile(file)) {
    throw new NeedyError('invalid-file', `the cmake-toolchain-file of ${subject.target} names no file: ${file}`, {
      hint: 'paths start at the needs file',
    });
  }
  const kit = await findKit(target, declared, { environment: context.environment, options: targetOptions, context });
  return file === undefined
    ? kit
    : { ...kit, settings: { ...kit.settings, 'cmake-toolchain-file': digestOfFile(file) } };
}

/**
 * Returns the caller's environment for a target. If the target's kit has its own compilers, the caller's CC and CXX are
 * removed.
 */
export function environmentForKit(kit: Kit, target: Target, checkout: Checkout): Environment {
  return withVariables(callerEnvironment(checkout, target), kit.compilers ? { CC: undefined, CXX: undefined } : {});
}

export function environmentFor({ definition, target }: Node, kit: Kit, checkout: Checkout): SelectedEnvironment {
  const caller = environmentForKit(kit, target, checkout);
  // pkg-config would otherwise answer from this machine's own folders.
  const folders = (kit.roots ?? [])
    .filter((root) => root.startsWith('/usr/'))
    .flatMap((root) => [`${root}/lib/pkgconfig`, `${root}/pkgconfig`]);
  const PKG_CONFIG_LIBDIR = folders.filter(isDirectory).join(path.delimiter) || '/nonexistent';
  return selectEnvironment(definition, caller, { ...(target.isCross && { PKG_CONFIG_LIBDIR }), ...kit.environment });
}

export async function identifyToolchain(
  node: Node,
  kit: Kit,
  environment: Environment,
  { checkout, probes }: { checkout: Checkout; probes: CompilerProbes },
): Promise<Toolchain> {
  const { layout, context } = checkout;
  const fields = fieldsOf(node, layout, 1);
  const compilers = {
    c: chooseCompiler('c', node.definition.project, environment, fields, kit),
    cxx: chooseCompiler('cxx', node.definition.project, environment, fields, kit),
  };
  const identity = await probes.identify(compilers, {
    environment,
    signal: context.signal,
    nativeFlags: [
      ...new Set(
        stringsIn(node.definition.project)
          .join('\n')
          .match(/-m(arch|cpu|tune)=native|-xHost/g),
      ),
    ].sort(),
    portable: (text) => portableText(text, layout),
    isBuilt: (text) => portableText(text, layout).startsWith(`${WORKSPACE_TOKEN}/`),
  });
  return { kit, compilers, identity };
}

export function fieldsOf({ prefix, target, definition }: Node, layout: Layout, jobs: number): Fields {
  return {
    build_directory: prefix,
    platform: target.identifier,
    architecture: target.architecture,
    needs_file_directory: layout.root,
    build_concurrency: String(jobs),
    ...choiceFields(choicesFor(definition, target.profile)),
  };
}

/** The fields that tell of the profile. A choice that is not made is empty. */
export function choiceFields({
  buildType,
  linkage,
  cxxStandard = '',
}: BuildChoices): Pick<Fields, 'build_type' | 'linkage' | 'is_shared' | 'is_static' | 'cxx_standard'> {
  const [is_shared, is_static] = linkage === 'shared' ? ['ON', 'OFF'] : ['OFF', 'ON'];
  return { build_type: buildType, linkage: linkage ?? '', is_shared, is_static, cxx_standard: cxxStandard };
}
