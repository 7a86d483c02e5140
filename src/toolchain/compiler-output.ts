/** Returns the prerequisites of the first rule in a dependency file that GCC or Clang wrote. */
export function parseDependencyFile(text: string): string[] {
  const rule = text.replace(/\\\r?\n/g, ' ').split('\n')[0]!;
  const words = rule.slice(rule.search(/:(\s|$)/) + 1).match(/(?:\\[ \t#]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ \t#])|\$(\$)/g, '$1$2'));
}

/** Reads a compiler's `-v` output: the include folders that it searches, in order, and those that don't exist. */
export function searchPathsIn(log: string): { searched: string[]; absent: string[] } {
  const list = /^#include "\.\.\." search starts here:$([^]*?)^End of search list/m.exec(log)?.[1] ?? '';
  return {
    searched: [...list.matchAll(/^ (.+?)( \(framework directory\))?$/gm)].map(([, folder]) => folder!),
    absent: [...log.matchAll(/^ignoring nonexistent directory "(.*)"$/gm)].map(([, folder]) => folder!),
  };
}
