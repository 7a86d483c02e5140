import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { formsOf } from './forms-of.js';
import { digestOf } from './recipes.js';

/** Names the recipes whose own files differ from those of a commit. */
function changedSince(catalogue, base) {
  const git = (...args) => execFileSync('git', args, { cwd: catalogue.folder, encoding: 'utf8' }).split('\n');
  const listed = [...git('diff', '--name-only', '--relative', base, '--'), ...git('ls-files', '--others')];
  const changed = new Set(listed.map((file) => path.join(catalogue.folder, file)));
  return catalogue.names.filter((name) => {
    const { file, program, fragment, patches } = catalogue.get(name);
    return [file, program, fragment, ...patches].some((own) => changed.has(own));
  });
}

function tasksOf(catalogue, request) {
  const [name, asked] = request.split('@');
  const recipe = catalogue.get(name);
  if (recipe.versions.length === 0 || (asked && !recipe.versions.includes(asked))) {
    throw new Error(`${recipe.file} lists ${asked ? `no version ${asked}` : 'no version'} under "proven".`);
  }
  const digest = digestOf(catalogue, recipe);
  return (asked ? [asked] : recipe.versions).flatMap((version) =>
    formsOf(recipe).map((form, index) => {
      return { id: `${name}@${version}-${form.name}`, recipe, version, form, digest, isFullest: index === 0 };
    }),
  );
}

/** Returns one task for each version and form of the recipes that were named or changed, or else of all recipes. */
export function chooseTasks(catalogue, requests, base) {
  const implied = base ? changedSince(catalogue, base) : requests.length > 0 ? [] : catalogue.names;
  const provable = implied.filter((name) => catalogue.get(name).versions.length > 0);
  const tasks = [...requests, ...provable].flatMap((request) => tasksOf(catalogue, request));
  return [...new Map(tasks.map((task) => [task.id, task])).values()];
}
