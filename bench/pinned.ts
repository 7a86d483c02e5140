import { CONDA_NETWORK } from '../test/helpers/full.ts';
import { scripted, SOURCE } from '../test/helpers/sandbox.ts';
import { bareNode, compare } from './measure.ts';

/** A project of 20 small libraries that pins conda-forge's GCC. */
export async function pinned(machine) {
  const names = Array.from({ length: 20 }, (_, index) => `lib${index}`);
  const libraries = Object.fromEntries(names.map((name) => [name, scripted('cp a.h {build_directory}/include/')]));
  const first = machine.project('pinned', libraries, SOURCE);
  await first.sh('needy add --toolchain gcc; needy satisfy; sleep 1', CONDA_NETWORK);
  const nothing = { folder: first, command: 'needy satisfy', says: /: 21 up to date$/m };
  await compare('Nothing to do, 20 libraries and a pinned GCC', nothing, ...bareNode(first), 41);

  const second = machine.folder('pinned-again', {
    ...SOURCE,
    ...Object.fromEntries(['needs.yaml', 'needs.lock'].map((name) => [name, first.read(name)])),
  });
  await compare(
    'Install the pinned GCC in a second checkout',
    { folder: second, command: 'needy satisfy gcc', before: 'rm -rf needs', says: /restored from the local cache/ },
    '`cp -a` of it',
    { folder: second, command: ['cp', '-a', first.installed('gcc'), 'copy'], before: 'rm -rf copy' },
  );
  // A file that was unpacked or copied would have one link.
  const copied = await second.sh(`find '${second.installed('gcc')}' -type f -links 1 ! -name needy.status`);
  if (copied) throw new Error(`These files of the toolchain were not linked:\n${copied}`);
}
