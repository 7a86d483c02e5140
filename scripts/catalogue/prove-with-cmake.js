import fs from 'node:fs';
import path from 'node:path';
import { checkProgram, traceFlag } from './check-program.js';
import { filesIn } from './work-folder.js';

function cmakeLists({ recipe, info, definitions, isFullest }, program) {
  const { package: name, components = [], targets = [], aliases = {} } = info.cmake ?? {};
  const wanted = components.length > 0 ? ` COMPONENTS ${components.join(' ')}` : '';
  const named = Object.entries(aliases).flat(2);
  return [
    'cmake_minimum_required(VERSION 3.24)',
    'project(proof C CXX)',
    !isFullest && 'include(needy.cmake)',
    // The provider also answers for a library that has no package.
    (name || isFullest) && `find_package(${name || recipe.name} REQUIRED${wanted})`,
    `add_executable(proof ${path.basename(recipe.program)})`,
    `target_compile_features(proof PRIVATE ${recipe.program.endsWith('.c') ? 'c_std_11' : 'cxx_std_17'})`,
    `target_compile_definitions(proof PRIVATE ${definitions.join(' ')})`,
    `target_link_libraries(proof PRIVATE ${targets.join(' ') || `needy::${recipe.name}`})`,
    `target_link_options(proof PRIVATE "${traceFlag(program)}")`,
    recipe.fragment && `include(${path.basename(recipe.fragment)})`,
    // Some aliases are defined only after the project has been read, which is when CMake evaluates this.
    `file(GENERATE OUTPUT targets.txt CONTENT "${named.map((target) => `$<TARGET_NAME_IF_EXISTS:${target}>`).join(' ')}")`,
  ].filter(Boolean);
}

/** An alias may be missing only if it stands for a target that this form lacks, because a feature is off. */
function checkAliases({ folder, recipe, info, form }) {
  const existing = fs.readFileSync(path.join(folder, 'cmake/targets.txt'), 'utf8').split(/\s+/);
  const hasAllFeatures = form.features.length === Object.keys(recipe.data.features || {}).length;
  for (const [alias, targets] of Object.entries(info.cmake?.aliases ?? {})) {
    const lacking = targets.filter((target) => !existing.includes(target));
    if (existing.includes(alias) || (lacking.length > 0 && !hasAllFeatures)) continue;
    throw new Error(`The alias ${alias} is no target${lacking.length > 0 ? `, nor is ${lacking.join(' or ')}` : ''}.`);
  }
}

/**
 * Builds and runs the recipe's program as a CMake project that uses the library's usual package and targets. The first
 * form has Needy as its dependency provider, and the others include needy.cmake.
 */
export async function proveWithCmake(proof) {
  const { folder, form, isFullest, run } = proof;
  const program = path.join(folder, 'cmake/proof');
  fs.writeFileSync(path.join(folder, 'CMakeLists.txt'), `${cmakeLists(proof, program).join('\n')}\n`);
  const type = form.profile === 'debug' ? 'Debug' : 'Release';
  await run(['needy', 'generate', 'cmake', '--output', 'needy.cmake']);
  await run([
    ...['cmake', '-B', 'cmake', '-G', 'Ninja', `-DCMAKE_BUILD_TYPE=${type}`, '-DNEEDY_ARGS=--no-build'],
    ...['C', 'CXX'].map((language) => `-DCMAKE_${language}_FLAGS_${type.toUpperCase()}=-O0`),
    ...(isFullest ? ['-DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake'] : []),
  ]);
  checkAliases(proof);
  await run(['ninja', '-C', 'cmake', '-d', 'keepdepfile']);
  const dependencyFiles = filesIn(path.join(folder, 'cmake')).filter((file) => file.endsWith('.o.d'));
  await checkProgram(proof, program, dependencyFiles);
}
