/**
 * Names a compiler in a few words, given its identity from a key's inputs. The inputs may come from any cache's receipt,
 * so nothing is assumed of their form.
 */
export function describeCompiler(identity: unknown): string {
  const { family, version, triple, libc, cxxLibrary, from, key, args } = Object(identity) as Record<string, unknown>;
  const text = (value: unknown, before = ''): string => (typeof value === 'string' ? before + value : '');
  if (family === 'missing') return 'no compiler';
  const libraries = [libc, cxxLibrary].filter((each) => typeof each === 'string').join(' and ') || undefined;
  const words =
    family === 'pinned'
      ? `the pinned toolchain ${text(from)} (${text(key).slice(0, 12)})`
      : `${text(family)}${text(version, ' ')}${text(triple, ' for ')}${text(libraries, ' with ')}`;
  const rest = Array.isArray(args) ? args.slice(family === 'pinned' ? 1 : 0).map((each) => text(each, ' ')) : [];
  return `${words}${rest.length > 0 ? `, given${rest.join('')}` : ''}`.replace(/\p{Cc}/gu, ' ');
}
