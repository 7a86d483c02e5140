#include <spdlog/sinks/ostream_sink.h>
#include <spdlog/spdlog.h>

#include <memory>
#include <sstream>

#if !defined(SPDLOG_FMT_EXTERNAL) || !defined(SPDLOG_COMPILED_LIB)
#error "The flags must choose the compiled library and the catalogue's fmt."
#endif

int main() {
  std::ostringstream text;
  spdlog::logger logger("shop", std::make_shared<spdlog::sinks::ostream_sink_mt>(text));
  logger.set_pattern("%n %l %v");
  logger.debug("below the level");
  logger.warn("{} left", 3);
  return text.str().rfind("shop warning 3 left", 0) == 0 ? 0 : 1;
}
