export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Not the tail of a longer path, nor what follows a variable; a flag such as `-I` may come first. */
const PATH_START = String.raw`(?<=^|[^\w./})-]|(?:^|[^\w./])-[A-Za-z]{1,12}|://|\\[nt])`;
const PATH_END = String.raw`(?![\w+-]|\.\w)`;

/** Replaces a folder's path wherever it begins a path, so `/app` is found in `-I/app/x` but not in `/usr/app`. */
export function replacePath(text: string, directory: string, replacement: string): string {
  if (directory === '/' || !text.includes(directory)) return text;
  return text.replace(new RegExp(PATH_START + escapeRegExp(directory) + PATH_END, 'g'), () => replacement);
}

/** A variable that holds a root to put in front of absolute paths, such as ${pc_sysrootdir}, $(DESTDIR) or $SYSROOT. */
const ROOT_VARIABLE = String.raw`\$(?:ENV)?[{(]?\w*(?:sysroot|SYSROOT|destdir|DESTDIR|INSTALL_ROOT)\w*[})]?/?`;
/** The start of a shell variable's default value, as in ${PREFIX:-/app}. */
const SHELL_DEFAULT = String.raw`\$\{\w+:?-`;

/**
 * Like `replacePath`, and also finds the folder where installed files put a variable in front of it. Keys are made with
 * `replacePath`, so what that function finds can't change.
 */
export function replaceInstalledPath(text: string, directory: string, replacement: string): string {
  if (directory === '/' || !text.includes(directory)) return text;
  const folder = escapeRegExp(directory);
  // After any other variable the folder may be a coincidence, as in ${prefix}/app, unless a build directory follows.
  const pattern = [
    `(?:${PATH_START}|(?<=${ROOT_VARIABLE}|${SHELL_DEFAULT}))${folder}${PATH_END}`,
    String.raw`(?<=[})]|\$\w+)${folder}(?=/[\w.+-]+/build/)`,
  ].join('|');
  return text.replace(new RegExp(`(?=${folder})(?:${pattern})`, 'g'), () => replacement);
}
