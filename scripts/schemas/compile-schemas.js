import fs from 'node:fs';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { needsFileModule, recipeFileModule, settingsFileModule, toolFileModule } from './generated-modules.js';

/**
 * The keywords that Needy adds to JSON Schema. None of them affects validation.
 *
 * - `patternErrorMessage`: the hint for a value that does not match `pattern`.
 * - `belongsTo`: the project types, or the kinds of cache, that take this key. A key without it is common to all.
 * - `unit`: a cache's key holds a `duration` or a `size`. Zero is refused unless the key also has `allowsZero`.
 * - `schemes`: the URL schemes of caches. CacheScheme, in generated-modules.js, describes an entry.
 */
const KEYWORDS = ['patternErrorMessage', 'belongsTo', 'unit', 'allowsZero', 'schemes'];

/** Writes all that is derived from schemas/ into .generated/: validators, types, and tables of keys. */
export function compileSchemas() {
  const files = fs.readdirSync('schemas');
  const schemas = Object.fromEntries(
    files.map((file) => [file, JSON.parse(fs.readFileSync(`schemas/${file}`, 'utf8'))]),
  );
  fs.mkdirSync('.generated', { recursive: true });
  writeValidators(schemas);
  writeModule('needs-file', needsFileModule(schemas['needs.schema.json']));
  writeModule('recipe-file', recipeFileModule(schemas['recipe.schema.json']));
  writeModule('tool-file', toolFileModule(schemas['tool.schema.json']));
  writeModule('settings-file', settingsFileModule(schemas['needyconfig.schema.json']));
}

/** Compiles each schema ahead of time, so that a run never loads ajv. */
function writeValidators(schemas) {
  const options = { keywords: KEYWORDS, verbose: true, allowUnionTypes: true, code: { source: true } };
  const ajv = new Ajv({ schemas: Object.values(schemas), ...options });
  for (const file of Object.keys(schemas))
    fs.writeFileSync(`.generated/${file.replace('.schema.json', '.cjs')}`, standaloneCode(ajv, ajv.getSchema(file)));
}

/** Writes the module that src/ imports as `#generated/NAME`. A table without a `type` is its own literal type. */
function writeModule(name, { types, tables }) {
  const write = (file, parts) =>
    fs.writeFileSync(`.generated/${file}`, `// Generated from schemas/. Do not edit.\n${parts.join('\n\n')}\n`);
  const code = tables.map(({ name, value }) => `export const ${name} = ${JSON.stringify(value)};`);
  const declarations = tables.map(
    ({ name, about, value, type = JSON.stringify(value) }) => `/** ${about} */\nexport declare const ${name}: ${type};`,
  );
  write(`${name}.js`, code);
  write(`${name}.d.ts`, [...types, ...declarations]);
}
