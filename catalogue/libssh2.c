#include <libssh2.h>
#include <string.h>

static int offers(LIBSSH2_SESSION *session, int kind, const char *name) {
  const char **names;
  int count = libssh2_session_supported_algs(session, kind, &names);
  while (count-- > 0)
    if (strcmp(names[count], name) == 0) return 1;
  return 0;
}

int main(void) {
  if (libssh2_init(0) != 0 || !libssh2_version(LIBSSH2_VERSION_NUM)) return 1;
  LIBSSH2_SESSION *session = libssh2_session_init();
  if (!session || !offers(session, LIBSSH2_METHOD_HOSTKEY, "ssh-ed25519")) return 2;
  libssh2_session_flag(session, LIBSSH2_FLAG_COMPRESS, 1);
#ifdef NEEDY_FEATURE_ZLIB
  return offers(session, LIBSSH2_METHOD_COMP_CS, "zlib") ? 0 : 3;
#else
  return offers(session, LIBSSH2_METHOD_COMP_CS, "zlib") ? 3 : 0;
#endif
}
