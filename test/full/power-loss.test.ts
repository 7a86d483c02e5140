import { describe, expect, test } from 'vitest';
import { newMachine, scripted, SOURCE } from '../helpers/sandbox.ts';

// A copy of a disk image that is still mounted holds what the disk would hold if the power went now. With
// `data=writeback`, ext4 commits a file's name and size without its data, as XFS can too.
const CRASH = `
truncate -s 64M disk; mkfs.ext4 -q disk; mkdir mounted
mount -o loop,data=writeback,nodelalloc,noauto_da_alloc disk mounted
cp -R a mounted/a; cd mounted/a; sync -f .
needy satisfy
sleep 0.1; needy satisfy; needy satisfy
for file in needs/lib/build/*/*/needy.status needs/lib/manifests/* $FLUSHED; do sync $file; done
cd ../..; cp disk crashed; umount mounted
mount -o loop crashed mounted; cd mounted/a
cmp -s src/a.h needs/lib/build/*/*/include/a.h || echo lost`;

describe.runIf(process.env.NEEDY_TEST_FULL && process.getuid() === 0)('a disk that lost power (needs root)', () => {
  test.each(['copy', 'hardlink'])(
    'a status whose files never reached it is no longer up to date (%s)',
    async (mode) => {
      const machine = newMachine();
      const project = machine.project('a', { lib: scripted('cp a.h {build_directory}/include') }, SOURCE);
      Object.assign(machine.environment, { NEEDY_BUILD_CACHES: machine.path('team'), NEEDY_LINK_MODE: mode });
      await project.sh('needy satisfy; rm -r needs');
      machine.write({
        'crash.sh': `${CRASH}
        needy satisfy --json | grep -o restored; cmp src/a.h needs/lib/build/*/*/include/a.h
        rm -r needs; needy satisfy; needy verify`,
      });
      const FLUSHED = mode === 'hardlink' ? '../cache/.needy/trees-1/*/index ../cache/.needy/trees-1/*/manifest' : '';
      expect(
        await machine.sh('unshare -m sh -e crash.sh', {
          NEEDY_CACHE_DIR: machine.path('mounted/cache'),
          NEEDY_CACHE_MIN_FREE_SPACE: '0',
          FLUSHED,
        }),
      ).toBe('lost\nrestored\nlib: intact');
    },
  );
});
