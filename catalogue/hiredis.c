#include <hiredis/hiredis.h>
#include <string.h>
#ifdef NEEDY_FEATURE_SSL
#include <hiredis/hiredis_ssl.h>
#endif

int main(void) {
  char *command;
  void *reply;
  if (redisFormatCommand(&command, "GET %s", "a") < 0 || strcmp(command, "*2\r\n$3\r\nGET\r\n$1\r\na\r\n")) return 1;
  redisReader *reader = redisReaderCreate();
  if (redisReaderFeed(reader, ":42\r\n", 5) != REDIS_OK || redisReaderGetReply(reader, &reply) != REDIS_OK) return 2;
  if (!reply || ((redisReply *)reply)->integer != 42) return 3;
#ifdef NEEDY_FEATURE_SSL
  redisInitOpenSSL();
  if (!redisCreateSSLContext(NULL, NULL, NULL, NULL, NULL, NULL)) return 4;
#endif
  return 0;
}
