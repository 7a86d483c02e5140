import path from 'node:path';
import type { Environment } from '../base/context.js';
import type { LibraryResult } from '../base/events.js';
import { memo } from '../base/memo.js';
import { cmakeTargets, type Installed } from '../generators/cmake-targets.js';
import { withoutBuildTools } from '../generators/for-program.js';
import { toolPrefixes } from '../generators/toolchain/tool-prefixes.js';
import { writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { Checkout } from '../plan/checkout.js';
import { linkOrder, type Node, resolveGraph } from '../plan/graph.js';
import { CMAKE_FLAG_VARIABLES, type ConfigurationPlan, planConfiguration } from '../satisfy/plan-build-folder.js';
import type { RunOptions } from '../satisfy/run.js';
import { satisfyCheckout } from '../satisfy/satisfy-checkout.js';
import { type CMakeChoices, readCMakeChoices } from '../toolchain/cmake-choices.js';
import type { CMakeVariables } from '../toolchain/cmake-flags.js';
import { readBuildFolder, recordBuildFolder } from '../workspace/build-folders.js';
import type { Invocation } from './invocation.js';

/** Opens the checkout with the compilers and the target that needy.cmake has written into `exchange`. */
export async function adoptCMakeChoices(invocation: Invocation, exchange: string): Promise<CMakeChoices> {
  const text = fs.readFileSync(path.join(exchange, 'choices.txt'), 'utf8');
  const choices = readCMakeChoices(text, invocation.context.environment);
  const { environment, target, targetOptions, toolchain } = choices;
  Object.assign(invocation.options, { target: [target], ...targetOptions, ...invocation.options });
  const checkout = await invocation.openCheckout({ environment });
  if (toolchain) checkout.addToolchain(target, toolchain);
  return choices;
}

/**
 * Satisfies the libraries for a CMake build folder, and tells CMake of them. needy.cmake has written CMake's choices
 * into `exchange`, and includes the file that this writes there.
 */
export async function satisfyForCMake(
  invocation: Invocation,
  exchange: string,
  libraries: string[],
  runOptions: RunOptions,
): Promise<LibraryResult[]> {
  const { hasOwnKit, environment, ...choices } = await adoptCMakeChoices(invocation, exchange);
  const given = choices.given.PROVIDER ? withLanguagesToCome(choices.given, environment) : choices.given;
  const { options } = invocation;
  const checkout = await invocation.openCheckout();

  const targetsFile = path.resolve(exchange, 'targets.cmake');
  const inherited = inheritedFlags(given, environment, readBuildFolder(checkout.layout, targetsFile)?.inherited);
  const plans: ConfigurationPlan[] = [];
  if (given.FORMAT === '1') {
    // A needy.cmake from Needy 0.1.0 knows nothing of profiles, and keeps the keys and paths that it had.
    plans.push({ configuration: '', checkout, target: await invocation.target(), unmatched: undefined, unknown: [] });
  } else {
    const chosen = options.profile?.[0] ?? given.NEEDY_PROFILE;
    const folder = {
      given,
      targetsFile,
      target: await checkout.target(options.target![0]!),
      hasOwnKit,
      chosen,
      inherited,
      libraries,
    };
    for (const configuration of given.MULTI_CONFIG?.split(';') ?? [given.CMAKE_BUILD_TYPE ?? ''])
      plans.push(await planConfiguration(configuration, folder, checkout));
  }
  report(plans, checkout);
  // The record comes first, so that `clean --unused` spares what is being installed.
  recordBuildFolder(checkout.layout, {
    format: 1,
    folder: given.CMAKE_BINARY_DIR ?? path.resolve(exchange, '../..'),
    targetsFile,
    uses: plans.map(({ target: { profile } }) => profile?.folder ?? ''),
    inherited,
    unmatched: plans.flatMap(({ configuration, unmatched }) =>
      unmatched ? { configuration, profile: unmatched } : [],
    ),
  });

  const sharing = new Map<string | undefined, ConfigurationPlan[]>();
  for (const plan of plans) memo(sharing, plan.target.profile?.folder, () => []).push(plan);
  const results: LibraryResult[] = [];
  const installed: Installed[] = [];
  for (const group of sharing.values()) {
    const [own, targets] = [group[0]!.checkout, [group[0]!.target]];
    results.push(...(await satisfyCheckout(own, { libraries, targets }, runOptions)));
    const { selected } = await resolveGraph(own, libraries, targets);
    installed.push({
      configurations: group.map(({ configuration }) => configuration),
      target: targets[0]!,
      selected: withoutBuildTools(selected),
      toolPrefixes: toolPrefixes(selected, (await own.needs(targets[0])).tools),
    });
  }
  if (given.PROVIDER) reportKeptDefinitions(given, installed[0]!.selected, checkout);
  writeAtomically(
    targetsFile,
    await cmakeTargets(installed, checkout, path.dirname(targetsFile), given.FORMAT === '1' ? undefined : given),
  );
  return results;
}

/**
 * A project may ask for its first library before it enables a language. What it has set for that language counts
 * already, so that the keys are the same when CMake configures again and has the compiler in its cache.
 */
function withLanguagesToCome(given: CMakeVariables, environment: Environment): CMakeVariables {
  const enabled = given.LANGUAGES?.split(';') ?? [];
  const hasNone = !enabled.includes('C') && !enabled.includes('CXX');
  const result = { ...given };
  for (const [variable, language] of Object.entries({ CFLAGS: 'C', CXXFLAGS: 'CXX' })) {
    const isPrepared = given[`CMAKE_${language}_FLAGS`] ?? (language === 'CXX' && given.CMAKE_CXX_STANDARD);
    if (enabled.includes(language) || !(hasNone || isPrepared)) continue;
    result[`CMAKE_${language}_COMPILER`] ??= 'unknown';
    result[`CMAKE_${language}_FLAGS`] ??= environment[variable]?.trim();
  }
  if (hasNone) result.CMAKE_EXE_LINKER_FLAGS ??= environment.LDFLAGS?.trim();
  return result;
}

/** CMake starts its flags with the environment's, when it first configures. A later run may lack those variables. */
function inheritedFlags(
  given: CMakeVariables,
  environment: Environment,
  before: Environment = {},
): Record<string, string> {
  const found = Object.entries(CMAKE_FLAG_VARIABLES).flatMap(([variable, name]): [string, string][] => {
    const isStart = (flags: string | undefined): boolean => Boolean(flags) && `${given[name]} `.startsWith(`${flags} `);
    const flags = [before[variable], environment[variable]?.trim()].find(isStart);
    return flags === undefined ? [] : [[variable, flags]];
  });
  return Object.fromEntries(found);
}

function report(plans: ConfigurationPlan[], { context }: Checkout): void {
  const unknown = [...new Set(plans.flatMap((plan) => plan.unknown))];
  if (unknown.length > 0) {
    context.emit({
      type: 'warning',
      message: `these options of the directory can't be passed on to the libraries: ${unknown.join(' ')}`,
      hint: 'if they change a binary interface, put them in a profile of the needs file',
    });
  }
  if (plans.some(({ unmatched }) => unmatched)) {
    const message = `This folder's flags match no profile. "needy explain LIBRARY" prints the one that CI would need to prebuild.`;
    context.emit({ type: 'notice', message });
  }
}

/** FetchContent passed the project's definitions on to a library. Those that bear its name may have been meant for it. */
function reportKeptDefinitions(given: CMakeVariables, selected: Node[], { context }: Checkout): void {
  const starts = linkOrder(selected).map(({ subject }) => `${subject.name.toUpperCase().replace(/\W/g, '_')}_`);
  const kept = (given.COMPILE_DEFINITIONS?.split(';') ?? []).filter(
    (definition) => starts.some((start) => definition.startsWith(start)) && !given.OUTSIDE_FLAGS?.includes(definition),
  );
  if (kept.length === 0) return;
  const message = `These definitions of the project don't reach the libraries: ${kept.join(' ')}. If a library must be built with one, put it in a profile.`;
  context.emit({ type: 'notice', message });
}
