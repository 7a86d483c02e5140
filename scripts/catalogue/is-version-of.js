/** Says whether the upstream part of a Debian version, such as 1.3.dfsg+really1.3.1, stands for a recipe's version. */
export function isVersionOf(debian, version) {
  const real = debian.replace(/^\d+(:|%3a)/, '').replace(/^.*[+~.]really/, '');
  const snapshot = /^0(?:\.0)*[~+]git(\d{8})/.exec(real)?.[1];
  const upstream = snapshot ?? real.replace(/[+~.-](dfsg|ds|repack|stable).*$/, '');
  if (/^\d{8}$/.test(upstream) && upstream === asDate(version)) return true;
  return withoutZeros(upstream) === withoutZeros(version);
}

function asDate(version) {
  return version.replace(/\.(\d+)/g, (_, number) => number.padStart(2, '0'));
}

function withoutZeros(version) {
  return version.replace(/(\.0+)+$/, '');
}
