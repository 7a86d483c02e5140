import path from 'node:path';
import { cmakeWord } from '../../base/cmake.js';
import { NeedyError } from '../../base/errors.js';
import { writeAtomically } from '../../host/files.js';
import type { Needs } from '../../needs/definitions.js';
import type { Checkout } from '../../plan/checkout.js';
import { hostTarget } from '../../toolchain/targets.js';
import aliases from './aliases.cmake';
import answers from './answers.cmake';
import conclusions from './conclusions.cmake';
import defineAlias from './define-alias.cmake';
import descriptions from './descriptions.cmake';
import { launcherLines } from './launcher-lines.js';
import { namesOf } from './names-of.js';
import requests from './requests.cmake';
import sources from './sources.cmake';
import start from './start.cmake';

/** Writes the scripts that needy.cmake runs into its folder in CMake's build folder. Nothing is built or fetched. */
export async function writeScripts(folder: string, checkout: Checkout): Promise<void> {
  const needs = await needsOfHost(checkout);
  const libraries = [...(needs?.libraries.values() ?? [])];
  const names = new Set(libraries.flatMap(namesOf).map((name) => name.toLowerCase()));
  // Which packages a library installs is known before it is built only if its definition says so.
  const mayLackPackages = libraries.some(({ cmake, recipe }) => !cmake && !recipe);
  // CMake has not chosen its target yet, and a template may declare other libraries for that one.
  const mayDiffer = 'CMAKE_CROSSCOMPILING OR NEEDY_TARGET OR NEEDY_ARGS OR _needy_arguments';
  const mayLackLibraries = !needs || needs.readsProfile ? '1' : needs.isTemplate ? mayDiffer : '0';
  const facts = [
    `set(_needy_workspace ${cmakeWord(checkout.layout.workspace)})`,
    `set(_needy_names ${cmakeWord([...names].join(';'))})`,
    `set(_needy_may_lack_packages ${mayLackPackages ? 'TRUE' : 'FALSE'})`,
    `if(${mayLackLibraries})\n  set(_needy_may_lack_libraries TRUE)\nendif()`,
    ...(await launcherLines(checkout)),
  ];
  writeAtomically(path.join(folder, 'start.cmake'), start);
  const scripts = [descriptions, answers, conclusions, sources, aliases, defineAlias, requests];
  writeAtomically(path.join(folder, 'provider.cmake'), [...facts, ...scripts].join('\n'));
}

/** The needs file may be readable only with CMake's own options. If it has a real fault, `satisfy` reports that. */
async function needsOfHost(checkout: Checkout): Promise<Needs | undefined> {
  try {
    return await checkout.plain(checkout.context.environment).needs(hostTarget());
  } catch (error) {
    if (error instanceof NeedyError && error.code !== 'interrupted') return undefined;
    throw error;
  }
}
