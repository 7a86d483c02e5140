import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeFull } from '../helpers/full.ts';
import { INSTALL, newMachine, REPOSITORY, scripted, SOURCE, until } from '../helpers/sandbox.ts';

const TOOLS = path.join(REPOSITORY, '.upstream/job-sharing/bin');
const NAMES = Array.from({ length: 5 }, (_, index) => `j${index}`);

/** `job FOLDER N` stays until N jobs have run at once, and notes its start and its end in the folder's `lib/jobs`. */
const JOB = `#!/bin/sh
log=$1/lib/jobs; mkdir -p $1/lib; echo 1 >> $log
for try in $(seq 400); do
  [ $(awk '{ n += $1; if (n > top) top = n } END { print top }' $log) -ge $2 ] && break; sleep 0.05
done
sleep 0.1; echo -1 >> $log`;

function peakOf(project, file) {
  let running = 0;
  const changes = project.read(file).trim().split('\n');
  return Math.max(...changes.map((change) => (running += Number(change))));
}

/** Projects whose jobs all wait for `first`. Each is given the command of `first`, and that of the other jobs. */
const PROJECTS = {
  make: (first, job) => ({
    'lib/Makefile': `all: ${NAMES.join(' ')}
${NAMES.join(' ')}: first\n\t${job('$(PREFIX)')}
first:\n\t${first}
install:\n\tcp Makefile $(PREFIX)/lib`,
  }),
  cmake: (first, job) => ({
    'lib/CMakeLists.txt': `cmake_minimum_required(VERSION 3.10)
project(p NONE)
add_custom_target(first ${first})
foreach(name ${NAMES.join(' ')})
  add_custom_target(\${name} ALL ${job('${CMAKE_INSTALL_PREFIX}')})
  add_dependencies(\${name} first)
endforeach()
install(FILES CMakeLists.txt DESTINATION lib)`,
  }),
  meson: (first, job) => ({
    'lib/meson.build': `project('p')
first = custom_target('first', output: 'first', command: ['sh', '-c', '${first}'])
foreach name : ['${NAMES.join("', '")}']
  custom_target(name, output: name, depends: first, build_by_default: true,
    command: ['sh', '-c', '${job("' + get_option('prefix') + '")}'])
endforeach
install_data('meson.build', install_dir: 'lib')`,
  }),
};

function machineWith(...tools) {
  const machine = newMachine();
  for (const name of tools) fs.symlinkSync(`${TOOLS}/${name}`, machine.path('bin', name));
  return machine.write({ 'bin/job': JOB });
}

describeFull('jobservers', () => {
  test.each([
    ['cmake', ['ninja'], true],
    ['meson', ['ninja'], false],
    ['make', ['make', 'gmake'], true],
    ['cmake', ['make', 'gmake'], false],
  ])('a %s build with the newer %s grows to all the jobs and no more (sandbox: %s)', async (type, tools, sandbox) => {
    const machine = machineWith(...tools);
    const top = machine.path('a');
    // The other library holds half of the jobs until this one's build has begun. The plain make must survive MAKEFLAGS.
    const first = `#!/bin/sh -e
echo 'all:;@:' | make -f -; touch $(echo ${top}/needs/lib/work/*)/begun
until [ -e ${top}/go ]; do sleep 0.05; done; sleep 0.2`;
    const project = machine.project(
      'a',
      {
        held: scripted(['hold {build_concurrency}', INSTALL]),
        lib: { directory: 'lib' },
      },
      {
        ...SOURCE,
        '../bin/first': first,
        '../bin/hold': `#!/bin/sh\nuntil [ -e ${top}/needs/lib/work/*/begun ]; do sleep 0.05; done`,
        ...PROJECTS[type]('first', (prefix) => `job ${prefix} 4`),
      },
    );
    const environment = { NEEDY_SANDBOX: String(sandbox) };
    if (type === 'cmake' && !tools.includes('ninja')) environment.PATH = machine.pathWithout('ninja');
    const running = project.needy('satisfy -j4', environment);
    await until(() => /held: built|error/.test(running.output.stderr));
    project.write({ go: '' });
    expect(await running).toMatchObject({ status: 0 });
    expect(peakOf(project, project.installed('lib', 'lib/jobs'))).toBe(4);
  });

  const OUTER = [
    ['a pipe', []],
    ['a named pipe', ['make']],
  ];

  test.each(OUTER)('under a make with %s, Needy uses the jobs that are free and returns them', async (_, tools) => {
    const machine = machineWith(...tools);
    const top = machine.path('a');
    const libraries = Object.fromEntries(NAMES.map((name) => [name, scripted([`job ${top}/inner 3`, INSTALL])]));
    const Makefile = `all: busy ${NAMES.join(' ')}
busy:\n\tuntil [ -e done ]; do sleep 0.05; done
deps:\n\t+needy satisfy; status=$$?; touch done; exit $$status
${NAMES.join(' ')}: deps\n\tjob ${top}/outer 4`;
    const project = machine.project('a', libraries, { ...SOURCE, Makefile });
    expect(await project.start(['make', '-j4'])).toMatchObject({
      status: 0,
      stderr: expect.not.stringMatching(/token/),
    });
    expect(['inner', 'outer'].map((name) => peakOf(project, `${name}/lib/jobs`))).toEqual([3, 4]);
  });

  test.each([
    ['a failure', []],
    ['an interruption', ['SIGINT']],
    ['a second interruption', ['SIGINT', 'SIGTERM']],
  ])('after %s, the make above has all its tokens again', async (_, signals) => {
    const machine = machineWith();
    const top = machine.path('a');
    const steps = [
      `echo {build_concurrency} > ${top}/held`,
      ['false', 'sleep 600', `trap '' TERM; sleep 600`][signals.length],
    ];
    const Makefile = `all: ${NAMES.join(' ')}
deps:\n\t+-echo $$$$ > pid; exec needy satisfy
${NAMES.join(' ')}: deps\n\tjob ${top}/outer 3`;
    const project = machine.project('a', { lib: scripted(steps) }, { ...SOURCE, Makefile });
    const running = project.start(['make', '-j3']);
    await until(() => project.has('held') && project.read('held'));
    for (const signal of signals) process.kill(Number(project.read('pid')), signal);
    expect(await running).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/token/) });
    expect([project.read('held'), peakOf(project, 'outer/lib/jobs')]).toEqual(['3\n', 3]);
  });

  test('a jobserver that make names but has closed, or that is gone, is ignored', async () => {
    const project = newMachine().project(
      'a',
      { lib: scripted('echo {build_concurrency} > {build_directory}/lib/jobs') },
      { ...SOURCE, Makefile: 'all:\n\tneedy satisfy -j3', plain: '++' },
    );
    const flags = (file) => `MAKEFLAGS='-j2 --jobserver-auth=fifo:${project.path(file)}' needy satisfy -f -j3`;
    for (const script of ['make -j2', flags('gone'), flags('plain')]) {
      await project.sh(script);
      expect(project.read(project.installed('lib', 'lib/jobs')), script).toBe('3\n');
    }
  });
});
