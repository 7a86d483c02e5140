import { wordsOf } from '../../base/words-of.js';

/** The libraries of the C library and of the compilers' runtimes, as `-l` names them. */
const TOOLCHAIN_LIBRARIES = new Set(
  wordsOf(`
    c m mvec dl rt pthread util resolv anl BrokenLocale thread_db c_nonshared System
    gcc gcc_s gcc_eh gcov stdc++ stdc++fs stdc++exp supc++ atomic gomp itm quadmath gfortran objc ssp ssp_nonshared
    asan hwasan lsan tsan ubsan c++ c++abi c++fs c++experimental c++_shared omp`),
);

/**
 * Matches the files of the loader, musl's C library, Clang's runtimes and LLVM's unwinder. The unwinder is matched with
 * its version, because another project also has a libunwind.
 */
const TOOLCHAIN_FILES = /^(ld(64)?[-.]|libc\.musl-|libclang_rt\.|libunwind\.so\.1$)/;

/** The folders below `/usr/include` that glibc, musl and Linux fill. */
const STANDARD_FOLDERS = new Set(
  wordsOf(`
    arpa bits finclude gnu net netash netatalk netax25 neteconet netinet netipx netiucv netpacket netrom netrose nfs
    protocols rpc rpcsvc scsi sys asm asm-generic cxl drm fwctl linux misc mtd rdma regulator sound video xen`),
);

/** The headers that glibc and musl put in `/usr/include` itself, without their `.h`. */
const STANDARD_HEADERS = new Set(
  wordsOf(`
    a.out aio aliases alloca ar argp argz assert byteswap complex cpio ctype dirent dlfcn elf endian envz err errno
    error execinfo fcntl features features-time64 fenv float fmtmsg fnmatch fpu_control fstab fts ftw gconv getopt glob
    gnu-versions grp gshadow iconv ieee754 ifaddrs inttypes iso646 langinfo lastlog libgen libintl limits link locale
    malloc math mcheck memory mntent monetary mqueue netdb nl_types nss obstack paths poll printf proc_service pthread
    pty pwd re_comp regex regexp resolv sched search semaphore setjmp sgtty shadow signal spawn stab stdalign stdarg
    stdbit stdbool stdc-predef stddef stdint stdio stdio_ext stdlib stdnoreturn string strings stropts syscall sysexits
    syslog tar termio termios tgmath thread_db threads time ttyent uchar ucontext ulimit unistd utime utmp utmpx values
    wait wchar wctype wordexp`),
);

/** The name that `-l` takes for a library's file, such as `z` for `libz.so.1`. */
export function linkNameOf(fileName: string): string {
  return fileName.replace(/^lib|\.(so(\.\w+)*|dll\.a|a|([\d.]+\.)?dylib|tbd|lib|la)$/g, '');
}

/** Whether a library file comes with the toolchain, so that every machine with the same compiler has it. */
export function isToolchainLibrary(fileName: string): boolean {
  return TOOLCHAIN_LIBRARIES.has(linkNameOf(fileName)) || TOOLCHAIN_FILES.test(fileName);
}

/**
 * Whether a header, named as in `#include`, belongs to the C library or the kernel. This is the fallback for systems
 * with no package database.
 */
export function isStandardHeader(name: string): boolean {
  const [first, ...rest] = name.split('/');
  return rest.length > 0 ? STANDARD_FOLDERS.has(first!) : STANDARD_HEADERS.has(name.replace(/\.h$/, ''));
}
