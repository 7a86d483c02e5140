#include <archive.h>
#include <archive_entry.h>
#include <string.h>

/* Writes one file into an archive and reads it back. A filter that needs another program counts as a failure. */
static int round_trip(int format, int filter, const char *options) {
  static char buffer[100000];
  char text[6] = "";
  size_t used;
  struct archive *writer = archive_write_new(), *reader = archive_read_new();
  struct archive_entry *entry = archive_entry_new();
  if (archive_write_set_format(writer, format) || archive_write_add_filter(writer, filter)) return 0;
  if (archive_write_set_options(writer, options) || archive_write_set_passphrase(writer, "secret")) return 0;
  archive_write_set_bytes_in_last_block(writer, 1);
  archive_write_open_memory(writer, buffer, sizeof buffer, &used);
  archive_entry_set_pathname(entry, "greeting");
  archive_entry_set_filetype(entry, AE_IFREG);
  archive_entry_set_size(entry, 5);
  if (archive_write_header(writer, entry) || archive_write_data(writer, "hello", 5) != 5) return 0;
  archive_write_free(writer);

  archive_read_support_format_all(reader);
  archive_read_support_filter_all(reader);
  archive_read_add_passphrase(reader, "secret");
  if (archive_read_open_memory(reader, buffer, used) || archive_read_next_header(reader, &entry)) return 0;
  return archive_read_data(reader, text, 5) == 5 && strcmp(text, "hello") == 0;
}

static int compresses(int filter) { return round_trip(ARCHIVE_FORMAT_TAR_USTAR, filter, NULL); }

int main(void) {
  if (archive_version_number() != ARCHIVE_VERSION_NUMBER || !compresses(ARCHIVE_FILTER_NONE)) return 1;
#ifdef NEEDY_FEATURE_ZLIB
  if (!compresses(ARCHIVE_FILTER_GZIP)) return 2;
#endif
#ifdef NEEDY_FEATURE_BZIP2
  if (!compresses(ARCHIVE_FILTER_BZIP2)) return 3;
#endif
#ifdef NEEDY_FEATURE_LZMA
  if (!compresses(ARCHIVE_FILTER_XZ)) return 4;
#endif
#ifdef NEEDY_FEATURE_ZSTD
  if (!compresses(ARCHIVE_FILTER_ZSTD)) return 5;
#endif
#ifdef NEEDY_FEATURE_LZ4
  if (!compresses(ARCHIVE_FILTER_LZ4)) return 6;
#else
  if (archive_liblz4_version()) return 6;
#endif
#ifdef NEEDY_FEATURE_CRYPTO
  if (!round_trip(ARCHIVE_FORMAT_ZIP, ARCHIVE_FILTER_NONE, "zip:encryption=aes256")) return 7;
#endif
  return 0;
}
