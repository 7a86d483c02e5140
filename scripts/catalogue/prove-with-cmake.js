import fs from 'node:fs';
import path from 'node:path';
import { checkProgram, traceFlag } from './check-program.js';
import { filesIn } from './work-folder.js';

function cmakeLists({ recipe, info, definitions }, program) {
  const { package: name, components = [], targets = [] } = info.cmake ?? {};
  const wanted = components.length > 0 ? ` COMPONENTS ${components.join(' ')}` : '';
  return [
    'cmake_minimum_required(VERSION 3.24)',
    'project(proof C CXX)',
    'include(needs/needy.cmake)',
    name && `find_package(${name} REQUIRED${wanted})`,
    `add_executable(proof ${path.basename(recipe.program)})`,
    `target_compile_features(proof PRIVATE ${recipe.program.endsWith('.c') ? 'c_std_11' : 'cxx_std_17'})`,
    `target_compile_definitions(proof PRIVATE ${definitions.join(' ')})`,
    `target_link_libraries(proof PRIVATE ${targets.join(' ') || `needy::${recipe.name}`})`,
    `target_link_options(proof PRIVATE "${traceFlag(program)}")`,
    recipe.fragment && `include(${path.basename(recipe.fragment)})`,
  ].filter(Boolean);
}

/** Builds and runs the recipe's program as a CMake project that uses the library's usual package and targets. */
export async function proveWithCmake(proof) {
  const { folder, form, run } = proof;
  const program = path.join(folder, 'cmake/proof');
  fs.writeFileSync(path.join(folder, 'CMakeLists.txt'), `${cmakeLists(proof, program).join('\n')}\n`);
  const type = form.profile === 'debug' ? 'Debug' : 'Release';
  await run(['needy', 'generate', 'cmake']);
  await run([
    ...['cmake', '-B', 'cmake', '-G', 'Ninja', `-DCMAKE_BUILD_TYPE=${type}`, '-DNEEDY_ARGS=--no-build'],
    ...['C', 'CXX'].map((language) => `-DCMAKE_${language}_FLAGS_${type.toUpperCase()}=-O0`),
  ]);
  await run(['ninja', '-C', 'cmake', '-d', 'keepdepfile']);
  const dependencyFiles = filesIn(path.join(folder, 'cmake')).filter((file) => file.endsWith('.o.d'));
  await checkProgram(proof, program, dependencyFiles);
}
