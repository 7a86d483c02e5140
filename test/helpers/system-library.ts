/**
 * A library `sys` outside any project, which compilers find as they find the system's own. The search variables name
 * the same folder whether or not it is there, so a machine that lacks it computes the same keys.
 */
export async function installSystemLibrary(machine, { versions = ['SYS_1', 'SYS_2'] } = {}) {
  const folder = machine.folder('system', {
    'include/sys.h': '#include <sysconf.h>\nint sys_one(void);\nint sys_two(void);',
    'include/sysconf.h': '',
    'sys.c': 'int sys_one(void) { return 1; }\nint sys_two(void) { return 2; }',
    'sys.map': versions.map((version, index) => `${version} { sys_${['one', 'two'][index]}; };`).join('\n'),
  });
  await folder.sh(`mkdir -p lib; cc -shared -fPIC sys.c -Wl,--version-script=sys.map,-soname,libsys.so.1 -o lib/libsys.so.1
    ln -sf libsys.so.1 lib/libsys.so`);
  const lib = folder.path('lib');
  Object.assign(machine.environment, { CPATH: folder.path('include'), LIBRARY_PATH: lib, LD_LIBRARY_PATH: lib });
  return folder;
}

/** Uses `sys` if it is there, as configure scripts do. */
export const OPTIONAL_USER = {
  'src/lib.c':
    '#ifdef HAVE_SYS\n#include <sys.h>\nint lib(void) { return sys_two(); }\n#else\nint lib(void) { return 0; }\n#endif',
  'src/build.sh': `echo '#include <sys.h>
int main(void) { return sys_two(); }' > probe.c
if $CC probe.c -lsys -o probe; then flags='-DHAVE_SYS -lsys'; fi
rm -f probe probe.c
$CC -shared -fPIC lib.c $flags -o "$1/lib/liblib.so"`,
};
