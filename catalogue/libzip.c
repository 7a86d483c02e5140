#include <string.h>
#include <zip.h>

#ifdef NEEDY_FEATURE_BZIP2
#define HAS_BZIP2 1
#else
#define HAS_BZIP2 0
#endif
#ifdef NEEDY_FEATURE_LZMA
#define HAS_LZMA 1
#else
#define HAS_LZMA 0
#endif
#ifdef NEEDY_FEATURE_ZSTD
#define HAS_ZSTD 1
#else
#define HAS_ZSTD 0
#endif
#ifdef NEEDY_FEATURE_AES
#define HAS_AES 1
#else
#define HAS_AES 0
#endif

int main(void) {
  char text[6] = "";
  zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
  zip_source_keep(memory);
  zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
  if (!archive || zip_file_add(archive, "greeting", zip_source_buffer(archive, "hello", 5, 0), 0) < 0) return 1;
  if (zip_close(archive) != 0 || !(archive = zip_open_from_source(memory, ZIP_RDONLY, NULL))) return 2;
  zip_file_t *file = zip_fopen(archive, "greeting", 0);
  if (!file || zip_fread(file, text, 5) != 5 || strcmp(text, "hello") != 0) return 3;

  if (zip_compression_method_supported(ZIP_CM_BZIP2, 1) != HAS_BZIP2) return 4;
  if (zip_compression_method_supported(ZIP_CM_XZ, 1) != HAS_LZMA) return 5;
  if (zip_compression_method_supported(ZIP_CM_ZSTD, 1) != HAS_ZSTD) return 6;
  return zip_encryption_method_supported(ZIP_EM_AES_256, 1) == HAS_AES ? 0 : 7;
}
