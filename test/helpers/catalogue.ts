import { newMachine } from './sandbox.ts';

/** A step that installs the source's version and the step's own words, so that a test can see what was built and how. */
const noting = (words) => `echo ${words} >> {build_directory}/include/notes`;

export const stepsNoting = (words) => ({ project: { 'post-build': noting(words) } });

/**
 * A machine with git repositories of small libraries, each with tagged releases, and a catalogue of them in the folder
 * `recipes`. `pictures` and `web` both need `zip`, and `web` needs `tls` for its default feature.
 */
export async function machineWithCatalogue() {
  const machine = newMachine();
  const release = async (name, versions, tagOf = (version) => `v${version}`) => {
    const repository = await machine.repository(`upstream/${name}`, { VERSION: 'none\n' });
    const steps = versions.map((version) => `echo ${version} >VERSION; git commit -qam .; git tag ${tagOf(version)}`);
    await repository.sh(steps.join('\n'));
    return { repository: repository.path(), tag: 'v{version}' };
  };
  const project = { 'build-steps': 'cp VERSION {build_directory}/include/notes' };
  const proven = (...versions) => Object.fromEntries(versions.map((version) => [version, {}]));
  const recipes = {
    zip: {
      description: 'Compresses data',
      headers: ['zip.h'],
      'other-names': ['squeeze'],
      source: {
        ...(await release(
          'zip',
          ['1.2.0', '1.3.0', '1.4.0', '1.9.90', '2.0.0'],
          (v) => `ZIP-${v.replaceAll('.', '_')}`,
        )),
        tag: 'ZIP-{version:_}',
        skip: '>=1.9.90 <2',
      },
      proven: proven('1.2.0', '1.3.0'),
      project,
      features: { fast: stepsNoting('fast') },
    },
    tls: { source: await release('tls', ['3.0.0']), proven: proven('3.0.0'), project },
    pictures: {
      source: await release('pictures', ['1.0.0', '2.0.0']),
      proven: proven('1.0.0', '2.0.0'),
      project,
      cases: [
        { when: { version: '<2' }, dependencies: { zip: '~1.2' } },
        { when: { version: '>=2' }, dependencies: { zip: { version: '>=1.3', features: ['fast'] } } },
      ],
    },
    web: {
      description: 'Transfers data with URLs',
      license: 'MIT',
      source: await release('web', ['8.0.0']),
      proven: proven('8.0.0'),
      dependencies: { zip: '*' },
      project,
      features: {
        secure: { default: true, dependencies: { tls: '^3' }, ...stepsNoting('secure'), without: stepsNoting('plain') },
        quick: { description: 'A newer protocol', requires: ['secure'], ...stepsNoting('quick') },
      },
    },
  };
  const writeRecipes = (changes = {}) =>
    machine.write(
      Object.fromEntries(
        Object.keys({ ...recipes, ...changes }).map((name) => [
          `recipes/${name}.yaml`,
          { ...recipes[name], ...changes[name] },
        ]),
      ),
    );
  writeRecipes();
  const needing = (libraries, name = 'a', files = {}) =>
    machine.project(name, `catalogues: [../recipes]\nlibraries:\n${libraries.replace(/^(?=.)/gm, '  ')}\n`, files);
  return { machine, recipes, writeRecipes, needing };
}

export const notesOf = (project, library) =>
  project.read(project.installed(library, 'include/notes')).trim().split('\n').join(' ');

export const versionsIn = (project) =>
  Object.fromEntries(JSON.parse(project.read('needs.lock')).recipes.map(({ library, version }) => [library, version]));
