// Proves the catalogue's recipes. docs/development.md says what a proof is.
import path from 'node:path';
import { InvalidArgumentError, program } from 'commander';
import { chooseTasks } from './choose-tasks.js';
import { proveAll } from './prove-all.js';
import { openCatalogue } from './recipes.js';
import { readResult } from './results.js';
import { openWorkFolder, REPOSITORY } from './work-folder.js';
import { writeOverlay } from './write-overlay.js';

function showStatus(work, tasks) {
  const results = tasks.map((task) => ({ id: task.id, ...readResult(work, task) }));
  for (const { id, outcome, flags } of results) {
    if (outcome !== 'passed') console.log(`${id}: ${outcome}`);
    else if (flags) console.log(`${id}: passed with ${flags}`);
  }
  const passed = results.filter(({ outcome }) => outcome === 'passed').length;
  console.log(`${passed} of ${results.length} proofs have passed.`);
  return passed === results.length;
}

async function writeWholeOverlay(work, catalogue, folder) {
  let isWhole = true;
  for (const name of catalogue.names) {
    try {
      await writeOverlay(work, catalogue, catalogue.get(name), folder);
    } catch (error) {
      console.error(`${name} is left out: ${error.message}`);
      isWhole = false;
    }
  }
  return isWhole;
}

function parseSeconds(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function main(requests, options) {
  const work = openWorkFolder();
  const catalogue = openCatalogue(path.resolve(options.recipes ?? path.join(REPOSITORY, 'catalogue')));
  if (options.overlay) return writeWholeOverlay(work, catalogue, path.resolve(options.overlay));
  const tasks = chooseTasks(catalogue, requests, options.changed);
  return options.status ? showStatus(work, tasks) : proveAll(tasks, { ...options, work, catalogue });
}

program
  .name('npm run catalogue --')
  .argument('[NAME[@VERSION]...]', 'the recipes to prove; by default all')
  .option('--changed <commit>', 'take the recipes that have changed since a commit')
  .option('--again', 'repeat the proofs that have passed')
  .option('--status', 'list the proofs that have not passed, and build nothing')
  .option(
    '--within <seconds>',
    'do the lightest proofs first, and leave those for which there is no time',
    parseSeconds,
  )
  .option('--jobs <number>', 'the most jobs that a build may run; 0 is one for each core', '0')
  .option('--flags <flags>', 'compile the libraries that are proven with more flags, such as -O0')
  .option('--compiler-cache', 'cache single compiles, for work on the recipe of a large library')
  .option('--recipes <folder>', 'take the recipes from another folder than catalogue')
  .option('--overlay <folder>', "only write a catalogue whose sources are Debian's archives")
  .parse();

// The user who builds has to read what this process writes.
process.umask(0o022);
try {
  process.exitCode = (await main(program.args, program.opts())) ? 0 : 1;
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
