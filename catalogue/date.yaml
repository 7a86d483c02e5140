description: Calendars and time zones on top of std::chrono
homepage: https://github.com/HowardHinnant/date
license: MIT
source:
  repository: https://github.com/HowardHinnant/date.git
  tag: v{version}
  # Earlier versions have other CMake options and targets.
  skip: '<3'
proven:
  3.0.3: { debian: trixie/howardhinnant-date }
headers: [date/]
other-names: [howardhinnant-date]
cmake:
  package: date
  targets: [date::date]
  names: [date_src]
  aliases: { date: date::date, date-tz: date::date-tz }
project:
  type: cmake
  # Otherwise the library needs curl, and downloads the time zones when the program runs.
  cmake-options: { USE_SYSTEM_TZ_DB: true }
features:
  tz:
    description: Time zones, from the database of the system that runs the program
    default: true
    switches: [BUILD_TZ_LIB]
    conan: ['!header_only']
    cmake: { targets: [date::date-tz] }
cases:
  - when: { features: [tz], platform: ['!windows'] }
    project:
      # The layout of the library's classes depends on this definition.
      public-cflags: [-DUSE_OS_TZDB=1]
  - when: { features: ['!tz'] }
    linkages: []
