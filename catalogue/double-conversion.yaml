description: Converts between floating-point numbers and decimal text, exactly and quickly
homepage: https://github.com/google/double-conversion
license: BSD-3-Clause
source:
  repository: https://github.com/google/double-conversion.git
  tag: v{version}
proven:
  3.3.1: { debian: trixie/double-conversion }
headers: [double-conversion/]
cmake:
  package: double-conversion
  targets: [double-conversion::double-conversion]
  aliases: { double-conversion: double-conversion::double-conversion }
project: { type: cmake }
