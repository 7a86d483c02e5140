#include <date/date.h>
#ifdef NEEDY_FEATURE_TZ
#include <date/tz.h>
#if !USE_OS_TZDB
#error "The flags must say that the library reads the system's time zones, because its classes depend on that."
#endif
#endif

int main() {
  const date::sys_days day = date::year{2024} / 2 / date::last;
  if (date::format("%F", day) != "2024-02-29") return 1;
#ifdef NEEDY_FEATURE_TZ
  if (date::locate_zone("Asia/Tokyo")->get_info(day).offset != std::chrono::hours{9}) return 2;
#endif
  return 0;
}
