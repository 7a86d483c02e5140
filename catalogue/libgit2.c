#include <git2.h>
#include <string.h>

int main(void) {
  int wanted = 0;
  git_oid id;
#ifdef NEEDY_FEATURE_SSL
  wanted |= GIT_FEATURE_HTTPS;
#endif
#ifdef NEEDY_FEATURE_SSH
  wanted |= GIT_FEATURE_SSH;
#endif
  if (git_libgit2_init() < 0) return 1;
  if ((git_libgit2_features() & (GIT_FEATURE_HTTPS | GIT_FEATURE_SSH)) != wanted) return 2;
  if (git_odb_hash(&id, "hello\n", 6, GIT_OBJECT_BLOB) != 0) return 3;
  return strcmp(git_oid_tostr_s(&id), "ce013625030ba8dba906f756967f9e9ca394464a") == 0 ? 0 : 4;
}
