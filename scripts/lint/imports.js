// ESLint rules for the structure of src/. Both count every kind of import: plain, dynamic, and of types alone.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const SOURCE = path.resolve(import.meta.dirname, '../../src');

/** The files of src/ that a text imports, each with the place of its name in the text. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ file: path.resolve(path.dirname(file), fileName).replace(/\.js$/, '.ts'), pos }))
    .filter((imported) => imported.file.startsWith(SOURCE) && imported.file.endsWith('.ts'));
}

const known = new Map();

function importsOf(file) {
  const time = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (time === undefined) return [];
  if (known.get(file)?.time !== time)
    known.set(file, { time, imports: importsIn(file, fs.readFileSync(file, 'utf8')) });
  return known.get(file).imports;
}

/** The shortest chain of imports that leads from one file to another, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains)
    for (const next of importsOf(file)) if (!chains.has(next.file)) chains.set(next.file, [...chain, next.file]);
  return chains.get(to);
}

/** Makes a rule from a function that says what is wrong with one import, if anything. */
function ruleFor(findFault) {
  return {
    meta: { schema: false },
    create: (context) => ({
      Program() {
        for (const { file, pos } of importsIn(context.filename, context.sourceCode.text)) {
          const message = findFault(context.filename, file, ...context.options);
          if (message) context.report({ loc: context.sourceCode.getLocFromIndex(pos), message });
        }
      },
    }),
  };
}

const folderOf = (file) => path.relative(SOURCE, file).split(path.sep)[0];

export default {
  rules: {
    order: ruleFor((importer, imported, folders) => {
      const [from, to] = [folderOf(importer), folderOf(imported)];
      const unknown = [from, to].find((folder) => !folders.includes(folder));
      if (unknown) return `${unknown} is not in the list of folders in eslint.config.js.`;
      return folders.indexOf(to) < folders.indexOf(from) && `${from}/ lies below ${to}/, and may not import from it.`;
    }),
    'no-cycle': ruleFor((importer, imported) => {
      const chain = chainBetween(imported, importer);
      return chain && `Import cycle: ${[importer, ...chain].map((file) => path.relative(SOURCE, file)).join(' -> ')}`;
    }),
  },
};
