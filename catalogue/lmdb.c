#include <lmdb.h>
#include <stdio.h>
#include <string.h>

int main(void) {
  MDB_env *store;
  MDB_txn *transaction;
  MDB_dbi table;
  MDB_val key = {3, "key"}, value = {5, "value"}, found;
  if (mdb_env_create(&store) || mdb_env_open(store, "test.mdb", MDB_NOSUBDIR | MDB_NOLOCK | MDB_NOSYNC, 0600)) return 1;
  remove("test.mdb");
  if (mdb_txn_begin(store, NULL, 0, &transaction) || mdb_dbi_open(transaction, NULL, 0, &table)) return 2;
  if (mdb_put(transaction, table, &key, &value, 0) || mdb_txn_commit(transaction)) return 3;
  if (mdb_txn_begin(store, NULL, MDB_RDONLY, &transaction) || mdb_get(transaction, table, &key, &found)) return 4;
  return found.mv_size != 5 || memcmp(found.mv_data, "value", 5) != 0;
}
