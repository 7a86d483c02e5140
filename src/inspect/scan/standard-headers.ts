import { wordsOf } from '../../base/words-of.js';

const C =
  wordsOf(`assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg
  stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype`);

const CXX = wordsOf(`algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts
  condition_variable contracts coroutine debugging deque exception execution expected filesystem flat_map flat_set format
  forward_list fstream functional future generator hazard_pointer hive initializer_list inplace_vector iomanip ios iosfwd
  iostream istream iterator latch limits linalg list locale map mdspan memory memory_resource meta mutex new numbers numeric
  optional ostream print queue random ranges ratio rcu regex scoped_allocator semaphore set shared_mutex simd source_location
  span spanstream sstream stack stacktrace stdexcept stdfloat stop_token streambuf string string_view strstream syncstream
  system_error text_encoding thread tuple type_traits typeindex typeinfo unordered_map unordered_set utility valarray variant
  vector version`);

/** The headers of POSIX and of other systems, which portable code includes under an `#if`. */
const PLATFORMS =
  wordsOf(`aio alloca cpuid cxxabi dirent dlfcn endian execinfo fcntl fnmatch getopt glob grp iconv ifaddrs
  langinfo libgen malloc netdb poll pthread pwd regex sched semaphore spawn strings syslog termios unistd utime wordexp
  conio crtdbg dbghelp direct io objbase process psapi share shellapi shlobj shlwapi tchar tlhelp32 windef windows windowsx
  winbase wincrypt winerror winnt winsock winsock2 ws2tcpip mswsock iphlpapi bcrypt
  availability availabilitymacros targetconditionals libproc jni emscripten arm_neon arm_acle arm_sve`);

const PLATFORM_FOLDER =
  /^(sys|arpa|net|netinet6?|linux|asm|bits|ext|experimental|mach|mach-o|machine|libkern|os|dispatch|objc|android|emscripten|winrt|wrl|sanitizer|Core[A-Z]\w+|Foundation|AppKit|UIKit|Cocoa|IOKit|Security|Metal)\//;

const NAMES = new Set([...[...C, ...PLATFORMS].map((name) => `${name}.h`), ...C.map((name) => `c${name}`), ...CXX]);

export function isStandardHeader(header: string): boolean {
  return NAMES.has(header.toLowerCase()) || PLATFORM_FOLDER.test(header) || /^\w*intrin\.h$/.test(header);
}
