import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { REPOSITORY } from './helpers/sandbox.ts';

const STRUCTURE = /^(imports\/|no-restricted-)/;

/** What the rules on structure say when a file of src/ has this text. The rules that need types are left out. */
async function faultsIn(file, text) {
  const eslint = new ESLint({
    cwd: REPOSITORY,
    ruleFilter: ({ ruleId }) => STRUCTURE.test(ruleId),
    overrideConfig: { files: ['src/**/*.ts'], languageOptions: { parserOptions: { projectService: false } } },
  });
  const [{ messages }] = await eslint.lintText(text, { filePath: `${REPOSITORY}/src/${file}` });
  return messages.map(({ message }) => message).join('\n');
}

test.each([
  ['plan/pins.ts', "import fs from 'node:fs';", 'through host/'],
  ['needs/layout.ts', "import { readFile } from 'fs/promises';", 'through host/'],
  ['config/load-settings.ts', "await import('node:child_process');", 'through host/'],
  ['toolchain/targets.ts', "process.getBuiltinModule('node:fs');", 'through host/'],
  ['cli/main.ts', 'process.env.HOME;', 'through host/'],
  ['base/memo.ts', "import type { Run } from '../satisfy/run.js';", 'base/ lies below satisfy/'],
  [
    'satisfy/run.ts',
    "import type { Turn } from './satisfy-library.js';",
    'cycle: satisfy/run.ts -> satisfy/satisfy-library.ts',
  ],
])('the linter refuses in %s: %s', async (file, text, message) => {
  expect(await faultsIn(file, text)).toContain(message);
});

test("the linter lets host/ use Node's own modules", async () => {
  expect(await faultsIn('host/files.ts', "import fs from 'node:fs';\nprocess.env.HOME;")).toBe('');
});
