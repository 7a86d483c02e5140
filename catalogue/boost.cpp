#include <boost/algorithm/string/case_conv.hpp>
#include <boost/system/error_code.hpp>
#ifdef NEEDY_FEATURE_ATOMIC
#include <boost/atomic/atomic.hpp>
#endif
#ifdef NEEDY_FEATURE_CHARCONV
#include <boost/charconv/from_chars.hpp>
#endif
#ifdef NEEDY_FEATURE_CHRONO
#include <boost/chrono/system_clocks.hpp>
#endif
#ifdef NEEDY_FEATURE_CONTAINER
#include <boost/container/pmr/global_resource.hpp>
#endif
#ifdef NEEDY_FEATURE_CONTEXT
#include <boost/context/fiber.hpp>
#endif
#ifdef NEEDY_FEATURE_COROUTINE
#include <boost/coroutine/stack_traits.hpp>
#endif
#ifdef NEEDY_FEATURE_FILESYSTEM
#include <boost/filesystem/operations.hpp>
#endif
#ifdef NEEDY_FEATURE_IOSTREAMS
#include <boost/iostreams/device/file_descriptor.hpp>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filtering_stream.hpp>
#endif
#ifdef NEEDY_FEATURE_ZLIB
#include <boost/iostreams/filter/gzip.hpp>
#endif
#ifdef NEEDY_FEATURE_BZIP2
#include <boost/iostreams/filter/bzip2.hpp>
#endif
#ifdef NEEDY_FEATURE_LZMA
#include <boost/iostreams/filter/lzma.hpp>
#endif
#ifdef NEEDY_FEATURE_ZSTD
#include <boost/iostreams/filter/zstd.hpp>
#endif
#ifdef NEEDY_FEATURE_JSON
#include <boost/json/parse.hpp>
#endif
#ifdef NEEDY_FEATURE_LOCALE
#include <boost/locale/encoding.hpp>
#endif
#ifdef NEEDY_FEATURE_LOG
#include <boost/log/core/core.hpp>
#endif
#ifdef NEEDY_FEATURE_NOWIDE
#include <boost/nowide/cstdlib.hpp>
#endif
#ifdef NEEDY_FEATURE_PROCESS
#include <boost/process/v2/pid.hpp>
#endif
#ifdef NEEDY_FEATURE_PROGRAM_OPTIONS
#include <boost/program_options/parsers.hpp>
#endif
#ifdef NEEDY_FEATURE_RANDOM
#include <boost/random/random_device.hpp>
#endif
#ifdef NEEDY_FEATURE_SERIALIZATION
#include <boost/archive/text_oarchive.hpp>
#endif
#ifdef NEEDY_FEATURE_STACKTRACE
#include <boost/stacktrace/stacktrace.hpp>
#endif
#ifdef NEEDY_FEATURE_TEST
#include <boost/test/framework.hpp>
#endif
#ifdef NEEDY_FEATURE_THREAD
#include <boost/thread/thread_only.hpp>
#endif
#ifdef NEEDY_FEATURE_TIMER
#include <boost/timer/timer.hpp>
#endif
#ifdef NEEDY_FEATURE_URL
#include <boost/url/url_view.hpp>
#endif

#include <cstdio>
#include <sstream>
#include <string>

#define CHECK(condition) \
  if (!(condition)) return std::fprintf(stderr, "failed: %s\n", #condition), 1

#ifdef NEEDY_FEATURE_IOSTREAMS
template <class Filter> std::string compressWith(Filter filter) {
  std::string packed;
  boost::iostreams::filtering_ostream stream;
  stream.push(filter);
  stream.push(boost::iostreams::back_inserter(packed));
  stream << "hello";
  stream.reset();
  return packed;
}
#endif

int main() {
  CHECK(boost::algorithm::to_upper_copy(std::string("boost")) == "BOOST");
  CHECK(make_error_code(boost::system::errc::timed_out).failed());
#ifdef NEEDY_FEATURE_ATOMIC
  struct Wide { long parts[8]; };
  boost::atomic<Wide> wide(Wide{{7}});
  CHECK(wide.load().parts[0] == 7);
#endif
#ifdef NEEDY_FEATURE_CHARCONV
  double number = 0;
  boost::charconv::from_chars("2.5", number);
  CHECK(number == 2.5);
#endif
#ifdef NEEDY_FEATURE_CHRONO
  CHECK(boost::chrono::system_clock::now().time_since_epoch().count() > 0);
#endif
#ifdef NEEDY_FEATURE_CONTAINER
  CHECK(boost::container::pmr::get_default_resource() == boost::container::pmr::new_delete_resource());
#endif
#ifdef NEEDY_FEATURE_CONTEXT
  bool hasRun = false;
  boost::context::fiber([&](boost::context::fiber &&caller) { return hasRun = true, std::move(caller); }).resume();
  CHECK(hasRun);
#endif
#ifdef NEEDY_FEATURE_COROUTINE
  CHECK(boost::coroutines::stack_traits::page_size() >= 4096);
#endif
#ifdef NEEDY_FEATURE_FILESYSTEM
  CHECK(boost::filesystem::is_directory(boost::filesystem::current_path()));
#endif
#ifdef NEEDY_FEATURE_IOSTREAMS
  CHECK(boost::iostreams::file_descriptor_sink("written").write("abc", 3) == 3);
#endif
#ifdef NEEDY_FEATURE_ZLIB
  CHECK(compressWith(boost::iostreams::gzip_compressor()).substr(0, 2) == "\x1f\x8b");
#endif
#ifdef NEEDY_FEATURE_BZIP2
  CHECK(compressWith(boost::iostreams::bzip2_compressor()).substr(0, 3) == "BZh");
#endif
#ifdef NEEDY_FEATURE_LZMA
  CHECK(compressWith(boost::iostreams::lzma_compressor()).substr(1, 4) == "7zXZ");
#endif
#ifdef NEEDY_FEATURE_ZSTD
  CHECK(compressWith(boost::iostreams::zstd_compressor()).substr(0, 2) == "\x28\xb5");
#endif
#ifdef NEEDY_FEATURE_JSON
  CHECK(boost::json::parse("[1, 2]").as_array().size() == 2);
#endif
#ifdef NEEDY_FEATURE_LOCALE
  CHECK(boost::locale::conv::to_utf<char>("\xe9", "Latin1") == "\xc3\xa9");
#endif
#ifdef NEEDY_FEATURE_LOG
  CHECK(boost::log::core::get()->get_logging_enabled());
#endif
#ifdef NEEDY_FEATURE_NOWIDE
  CHECK(boost::nowide::setenv("PROOF", "1", 1) == 0 && boost::nowide::getenv("PROOF"));
#endif
#ifdef NEEDY_FEATURE_PROCESS
  CHECK(boost::process::v2::current_pid() > 0);
#endif
#ifdef NEEDY_FEATURE_PROGRAM_OPTIONS
  CHECK(boost::program_options::split_unix("one 'two words'").size() == 2);
#endif
#ifdef NEEDY_FEATURE_RANDOM
  CHECK(boost::random::random_device().entropy() > 0);
#endif
#ifdef NEEDY_FEATURE_SERIALIZATION
  std::ostringstream saved;
  boost::archive::text_oarchive(saved) << 12345;
  CHECK(saved.str().find("12345") != std::string::npos);
#endif
#ifdef NEEDY_FEATURE_STACKTRACE
  CHECK(!boost::stacktrace::stacktrace().empty());
#endif
#ifdef NEEDY_FEATURE_TEST
  CHECK(!boost::unit_test::framework::test_in_progress());
#endif
#ifdef NEEDY_FEATURE_THREAD
  int calls = 0;
  boost::thread([&] { ++calls; }).join();
  CHECK(calls == 1);
#endif
#ifdef NEEDY_FEATURE_TIMER
  CHECK(!boost::timer::cpu_timer().is_stopped());
#endif
#ifdef NEEDY_FEATURE_URL
  CHECK(boost::urls::url_view("https://example.com:8080/a").port_number() == 8080);
#endif
  return 0;
}
