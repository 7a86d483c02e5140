language: c
linkages: shared
source: { download: 'http://127.0.0.1:1/{major}/base-{version}.tar.gz' }
proven: { 1.4.2: { checksum: 0123456789abcdef0123456789abcdef } }
features:
  more: { switches: --enable-more }
  less: { switches: --with-less }
