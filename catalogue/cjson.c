#include <cjson/cJSON.h>
#ifdef NEEDY_FEATURE_UTILS
#include <cjson/cJSON_Utils.h>
#endif

int main(void) {
  cJSON *order = cJSON_Parse("{\"sizes\": [1, 20]}");
  cJSON *size = cJSON_GetArrayItem(cJSON_GetObjectItem(order, "sizes"), 1);
  if (!size || size->valueint != 20) return 1;
#ifdef NEEDY_FEATURE_UTILS
  if (cJSONUtils_GetPointer(order, "/sizes/1") != size) return 2;
#endif
  cJSON_Delete(order);
  return 0;
}
