import fs from 'node:fs';
import path from 'node:path';

/**
 * Copies the generated types into dist/types, and points the declarations there at the copies. The package does not hold
 * .generated/, so a user's compiler could not resolve `#generated/…`.
 */
export function publishGeneratedTypes(root) {
  const types = path.join(root, 'dist/types');
  const copies = path.join(types, 'generated');
  for (const file of declarationsIn(types).map((name) => path.join(types, name))) {
    const relative = path.relative(path.dirname(file), copies).replaceAll(path.sep, '/');
    const text = fs.readFileSync(file, 'utf8');
    fs.writeFileSync(file, text.replace(/(?<=['"])#generated\/([\w-]+)/g, `./${relative}/$1.js`));
  }
  fs.mkdirSync(copies, { recursive: true });
  for (const name of declarationsIn(path.join(root, '.generated')))
    fs.copyFileSync(path.join(root, '.generated', name), path.join(copies, name));
}

function declarationsIn(folder) {
  return fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.d.ts'));
}
