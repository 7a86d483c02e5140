import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { debianArchive } from '../../scripts/catalogue/debian-archive.js';
import { openCatalogue } from '../../scripts/catalogue/recipes.js';
import { openWorkFolder } from '../../scripts/catalogue/work-folder.js';
import { describeFull } from '../helpers/full.ts';
import { newMachine, REPOSITORY } from '../helpers/sandbox.ts';

const blocksOf = (page) =>
  [...fs.readFileSync(path.join(REPOSITORY, page), 'utf8').matchAll(/^```(sh|text)\n([^]*?)^```/gm)].map(
    ([, kind, body]) => ({ kind, body }),
  );

/** Sends git from GitHub to a repository that holds Debian's copy of fmt's highest proven version. */
async function standInForUpstream(machine) {
  const recipe = openCatalogue(path.join(REPOSITORY, 'catalogue')).get('fmt');
  const { version } = await machine.json('info fmt');
  const { file } = await debianArchive(openWorkFolder(), recipe, version);
  const repository = await machine.repository('forge/fmtlib/fmt.git', { '.keep': '' });
  await repository.sh(
    `tar -xf '${file}' --strip-components=1 --no-same-owner; git add -Af; git commit -qm fmt; git tag ${version}`,
  );
  machine.write({ 'home/.gitconfig': `[url "${machine.path('forge')}/"]\ninsteadOf = https://github.com/\n` });
}

describeFull('the tutorial', () => {
  test(
    'runs as it is written and prints what it shows, and the teammate needs no upstream',
    { timeout: 300_000 },
    async () => {
      const machine = newMachine();
      await standInForUpstream(machine);
      const blocks = blocksOf('docs/tutorial.md');
      const script = blocks
        .filter(({ kind }) => kind === 'sh')
        .map(({ body }) => (body.includes('git clone') ? `rm -rf '${machine.path('forge')}'\n${body}` : body))
        .join('echo @@@\n');
      const outputs = (await machine.folder('start').sh(`exec 2>&1\n${script}`)).split('@@@\n');

      const shown = blocks.flatMap(({ kind, body }, index) => {
        const step = blocks.slice(0, index).filter((each) => each.kind === 'sh').length - 1;
        return kind === 'text' ? [[outputs[step], body]] : [];
      });
      expect(shown).toHaveLength(3);
      for (const [output, text] of shown) {
        const pieces = text.split('…').map((piece) => piece.trim().replace(/[^\w\s]/g, '\\$&'));
        expect(output).toMatch(new RegExp(pieces.join('[^]*')));
      }
      expect(outputs[0]).toMatch(/^fmt +\d/m);
    },
  );
});
