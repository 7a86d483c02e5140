import { wordsOf } from '../base/words-of.js';
import { SETTINGS } from '../config/settings-table.js';

/** Lists of folders in which a build looks for libraries and headers. */
export const SEARCH_PATH_VARIABLES = wordsOf(`
  CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH OBJC_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH LD_RUN_PATH
  PKG_CONFIG_PATH PKG_CONFIG_LIBDIR CMAKE_PREFIX_PATH CMAKE_INCLUDE_PATH CMAKE_LIBRARY_PATH CMAKE_FRAMEWORK_PATH
  ACLOCAL_PATH`);

/** Variables that name a file whose content steers the build. */
export const FILE_VARIABLES = ['CMAKE_TOOLCHAIN_FILE', 'CONFIG_SITE'];

/** Variables that name a tool, or libraries to link. */
export const TOOL_VARIABLES = wordsOf(
  'LIBS LDLIBS CPP CXXCPP AS LD AR RANLIB NM STRIP OBJCOPY FC CUDACXX PKG_CONFIG COMPILER_PATH GCC_EXEC_PREFIX',
);

/** Variables that reach a build and are in its key. */
export const KEYED_VARIABLES = [
  ...SEARCH_PATH_VARIABLES,
  ...FILE_VARIABLES,
  ...TOOL_VARIABLES,
  ...wordsOf(`
    CFLAGS CXXFLAGS CPPFLAGS LDFLAGS OBJCFLAGS OBJCXXFLAGS ASFLAGS ASMFLAGS CCASFLAGS ARFLAGS FFLAGS FCFLAGS CUDAFLAGS
    PKG_CONFIG_SYSROOT_DIR SOURCE_DATE_EPOCH SDKROOT DEVELOPER_DIR EMCC_CFLAGS CL _CL_ LINK _LINK_`),
];

/** Variables that reach a build and are not in its key. */
export const PASSED_VARIABLES = [
  ...wordsOf(`
    PATH HOME USER LOGNAME TMPDIR TMP TEMP TERM NO_COLOR XDG_CACHE_HOME XDG_CONFIG_HOME
    HTTP_PROXY HTTPS_PROXY ALL_PROXY NO_PROXY http_proxy https_proxy all_proxy no_proxy
    SSL_CERT_FILE SSL_CERT_DIR CURL_CA_BUNDLE GIT_SSL_CAINFO REQUESTS_CA_BUNDLE NODE_EXTRA_CA_CERTS
    CCACHE_DIR SCCACHE_DIR DISTCC_HOSTS DISTCC_DIR DISTCC_FALLBACK ICECC_VERSION NEEDY_VERBOSE_LOGGING NEEDY_STATE_DIR NEEDY_LUA_PATH
    EMSDK EM_CONFIG EM_CACHE EMSDK_PYTHON EMSDK_NODE
    SYSTEMROOT SYSTEMDRIVE WINDIR COMSPEC PATHEXT USERPROFILE USERNAME LOCALAPPDATA APPDATA
    PROGRAMDATA PROGRAMFILES PROGRAMFILES(X86) PROCESSOR_ARCHITECTURE NUMBER_OF_PROCESSORS`),
  // Needy's settings are passed on, except two that apply to the user's project and not to a library's needs file.
  ...Object.values(SETTINGS).flatMap(({ variable }) =>
    ['NEEDY_FROZEN', 'NEEDY_PLUGINS_DIRECTORY'].includes(variable) ? [] : variable,
  ),
];

/** Variables that Needy or the shell sets. A step that names one of them is not asking for the caller's value. */
export const PROVIDED_VARIABLES = wordsOf(`
  CC CXX HOST_CC HOST_CXX HOST_LDFLAGS HOST_PATH PWD OLDPWD SHLVL _ IFS
  NEEDY_BUILD_TYPE NEEDY_LINKAGE NEEDY_CXX_STANDARD`);

/** Inside a library's build, this variable tells needy-cc how to reach the Needy process that runs the build. */
export const BROKER_VARIABLE = 'NEEDY_CC_BROKER';
