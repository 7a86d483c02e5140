import path from 'node:path';
import type { Environment } from '../base/context.js';
import { withVariables } from '../base/environment-view.js';
import { NeedyError } from '../base/errors.js';
import { isWithin, withSlashes } from '../base/paths.js';
import { digestOfFile } from '../host/digest-of-file.js';
import { isDirectory, isFile } from '../host/files.js';
import { type Fields, stringsIn } from '../needs/fields.js';
import { buildDirectory, type Layout } from '../needs/layout.js';
import { type BuildChoices, choicesFor } from '../needs/profile.js';
import { hasSteps, isPrebuilt, usesCompiler } from '../needs/uses-compiler.js';
import type { CompilerIdentity } from '../toolchain/compiler-identity.js';
import { chooseCompiler, type Compiler } from '../toolchain/compilers.js';
import { withoutHostLibraries } from '../toolchain/cross-environment.js';
import { findKit } from '../toolchain/kits/find-kit.js';
import type { Kit } from '../toolchain/kits/kit.js';
import { digestOfProcessor } from '../toolchain/pinned/digest-of-processor.js';
import { pinnedKit } from '../toolchain/pinned/pinned-kit.js';
import { type SelectedEnvironment, selectEnvironment } from '../toolchain/select-environment.js';
import { type Target, targetName } from '../toolchain/targets.js';
import type { CompilerProbes, Toolchain } from '../toolchain/toolchain.js';
import { KEYED_VARIABLES, TOOL_VARIABLES } from '../toolchain/variables.js';
import { hostFor, toolchainLibraryOf } from './build-tools.js';
import { callerEnvironment } from './caller-environment.js';
import type { Checkout } from './checkout.js';
import { linkOrder, type Node } from './graph.js';
import { portableText, WORKSPACE_TOKEN } from './portable.js';

const NATIVE_FLAG = /-m(arch|cpu|tune)=native|-xHost/g;

/** The keyed variables that hold flags, or choose a compiler or its SDK. */
const COMPILER_VARIABLE = /FLAGS$|^(_?CL_?|_?LINK_?|SDKROOT|DEVELOPER_DIR|CMAKE_TOOLCHAIN_FILE)$/;

/** Returns the kit for a target: the pinned one, or else what this machine has. */
export async function kitFor({ target, needs }: Pick<Node, 'target' | 'needs'>, checkout: Checkout): Promise<Kit> {
  const { context, targetOptions, layout } = checkout;
  const declared = checkout.toolchainOf(target, needs);
  // A file within a pinned toolchain begins with a field, and that library's key covers it.
  const file = [declared?.['cmake-toolchain-file']].find((each) => path.isAbsolute(each ?? ''));
  if (file !== undefined && !isFile(file)) {
    throw new NeedyError('invalid-file', `the cmake-toolchain-file of ${targetName(target)} names no file: ${file}`, {
      hint: 'paths start at the needs file',
    });
  }
  const from = await toolchainLibraryOf(target, checkout);
  const kit = from
    ? pinnedKit(declared!, buildDirectory(layout, from.name, hostFor(target), from.suffix), target)
    : await findKit(target, declared, { environment: context.environment, options: targetOptions, context });
  return file === undefined
    ? kit
    : { ...kit, settings: { ...kit.settings, 'cmake-toolchain-file': digestOfFile(file) } };
}

/**
 * Returns the caller's environment for a target. If the target's kit has its own compilers, the caller's CC and CXX are
 * removed. With a pinned toolchain, so is whatever else leads to this machine's tools and libraries.
 */
export function environmentForKit(kit: Kit, target: Target, checkout: Checkout): Environment {
  const caller = callerEnvironment(checkout, target);
  if (!kit.compilers) return caller;
  return withVariables(kit.pin ? withoutHostLibraries(caller, target) : caller, { CC: undefined, CXX: undefined });
}

/** Whether a library, or one that it is built against, declares that it uses something of the system. */
export function usesSystem(node: Node): boolean {
  return linkOrder([node]).some(
    ({ definition, overrides }) =>
      definition.systemDependencies.length + definition.systemFiles.length + Object.keys(overrides).length > 0,
  );
}

/** Returns the caller's variables that one library may see. */
function callerFor(node: Node, kit: Kit, checkout: Checkout): Environment {
  const { definition, target } = node;
  const unset = (names: string[]): Record<string, undefined> =>
    Object.fromEntries(names.map((name) => [name, undefined]));
  const needsNothing = isPrebuilt(definition) && !hasSteps(definition);
  const ofCompiler = KEYED_VARIABLES.filter((name) => COMPILER_VARIABLE.test(name) || TOOL_VARIABLES.includes(name));
  return withVariables(environmentForKit(kit, target, checkout), {
    ...(kit.pin && usesSystem(node) && { PKG_CONFIG_PATH: callerEnvironment(checkout, target).PKG_CONFIG_PATH }),
    ...unset(needsNothing ? KEYED_VARIABLES : usesCompiler(definition) ? [] : ofCompiler),
  });
}

export function environmentFor(node: Node, kit: Kit, checkout: Checkout): SelectedEnvironment {
  const { definition, target } = node;
  const caller = callerFor(node, kit, checkout);
  // pkg-config would otherwise answer from this machine's own folders.
  const folders = (kit.roots ?? [])
    .filter((root) => root.startsWith('/usr/'))
    .flatMap((root) => [`${root}/lib/pkgconfig`, `${root}/pkgconfig`]);
  const PKG_CONFIG_LIBDIR = folders.filter(isDirectory).join(path.delimiter) || '/nonexistent';
  return selectEnvironment(definition, caller, { ...(target.isCross && { PKG_CONFIG_LIBDIR }), ...kit.environment });
}

/** Chooses and identifies a library's compilers. `pinnedKey` is the hash of the key of the kit's library, if it has one. */
export async function identifyToolchain(
  node: Node,
  kit: Kit,
  environment: Environment,
  { checkout, probes, pinnedKey }: { checkout: Checkout; probes: CompilerProbes; pinnedKey: string | undefined },
): Promise<Toolchain> {
  const { layout, context } = checkout;
  const fields = fieldsOf(node, layout, 1);
  const compilers = {
    c: chooseCompiler('c', node.definition.project, environment, fields, kit),
    cxx: chooseCompiler('cxx', node.definition.project, environment, fields, kit),
  };
  if (isPrebuilt(node.definition))
    return { kit, compilers, identity: { c: { family: 'none' }, cxx: { family: 'none' } } };
  const pinned = ({ program, args, targetFlags }: Compiler): CompilerIdentity | undefined => {
    if (!kit.pin || !isWithin(kit.pin.prefix, program)) return undefined;
    const flags = [
      ...args,
      ...targetFlags,
      ...stringsIn([node.definition.project, environment.CPPFLAGS, environment.CFLAGS, environment.CXXFLAGS]),
    ];
    return {
      family: 'pinned',
      from: kit.pin.library,
      key: pinnedKey,
      args: [
        withSlashes(path.relative(kit.pin.prefix, program)),
        ...args.map((word) => word.replaceAll(kit.pin!.prefix, '{build_directory}')),
      ],
      processor: flags.some((flag) => flag.match(NATIVE_FLAG)) ? digestOfProcessor() : undefined,
    };
  };
  const identity = await probes.identify(compilers, {
    environment,
    signal: context.signal,
    nativeFlags: [...new Set(stringsIn(node.definition.project).join('\n').match(NATIVE_FLAG))].sort(),
    pinned,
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
