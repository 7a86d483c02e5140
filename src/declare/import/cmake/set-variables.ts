import path from 'node:path';
import { constantOf } from './evaluate-condition.js';
import { settled, unknown, type Variables } from './variables.js';

/** The commands whose results can't be had without running CMake, by where their result's name stands. */
const FIRST_IS_RESULT = /^(get_\w+|find_(file|library|path|program)|try_(compile|run)|separate_arguments|site_name)$/;
const LAST_IS_RESULT = /^check_\w+$/;

/** Carries out a command that only sets variables. What it can't work out becomes unknown. */
export function setVariables(command: string, args: string[], place: string, variables: Variables): void {
  const [first = '', second = '', ...rest] = args;
  const set = (name: string | undefined, value?: string): void => {
    if (name && /^[\w.+-]+$/.test(name)) variables.set(name, { value: value ?? unknown(name), place });
  };
  const itemsOf = (name: string): string[] => (variables.peek(name)?.value ?? '').split(';').filter(Boolean);

  if (command === 'set') assign(first, args.slice(1), place, variables);
  else if (command === 'unset')
    variables.set(first, undefined, second === 'CACHE' ? 'cache' : second ? 'parent' : 'here');
  else if (command === 'option' || command === 'cmake_dependent_option') {
    const value = rest[0] ?? 'OFF';
    if (!variables.peek(first)) variables.set(first, { value, place, isOption: true }, 'cache');
  } else if (command === 'set_property' && first === 'GLOBAL' && second === 'PROPERTY')
    variables.set(`GLOBAL ${rest[0]}`, { value: rest.slice(1).join(';') }, 'cache');
  else if (command === 'get_property' && second === 'GLOBAL' && rest.length === 2)
    set(first, variables.peek(`GLOBAL ${rest[1]}`)?.value);
  else if (command === 'cmake_parse_arguments') parseArguments(args, variables);
  else if (command === 'list') {
    if (first === 'APPEND')
      variables.set(second, { value: [...itemsOf(second), ...rest].join(';'), place, isList: true });
    else if (first === 'PREPEND' || first === 'INSERT')
      set(second, [...rest.slice(first === 'INSERT' ? 1 : 0), ...itemsOf(second)].join(';'));
    else if (first === 'REMOVE_ITEM')
      set(
        second,
        itemsOf(second)
          .filter((item) => !rest.includes(item))
          .join(';'),
      );
    else if (first === 'GET' && rest.length === 2) set(rest[1], itemsOf(second).at(Number(rest[0])));
    else if (/^(GET|LENGTH|FIND|JOIN|SUBLIST)$/.test(first)) set(args.at(-1));
    else if (!/^(REMOVE_DUPLICATES|SORT|REVERSE)$/.test(first))
      [second, ...(first.startsWith('POP') ? rest : [])].forEach((name) => set(name));
  } else if (command === 'string') {
    const text = settled(second);
    if (/^(TOLOWER|TOUPPER|STRIP)$/.test(first))
      set(rest[0], first === 'STRIP' ? text?.trim() : first === 'TOLOWER' ? text?.toLowerCase() : text?.toUpperCase());
    else if (first === 'REPLACE')
      set(
        rest[1],
        rest
          .slice(2)
          .join('')
          .replaceAll(second, () => rest[0] ?? ''),
      );
    else if (first === 'APPEND') set(second, itemsOf(second).join(';') + rest.join(''));
    else if (first === 'CONCAT') set(second, rest.join(''));
    else if (first === 'REGEX') set(rest[second === 'REPLACE' ? 2 : 1]);
    else
      set(
        /^(JSON|TIMESTAMP|PREPEND|MD5|SHA.*)$/.test(first)
          ? second
          : /^(JOIN|CONFIGURE)$/.test(first)
            ? rest[0]
            : args.at(-1),
      );
  } else if (
    command === 'get_filename_component' &&
    path.isAbsolute(second) &&
    /^(ABSOLUTE|REALPATH|DIRECTORY|PATH)$/.test(rest[0] ?? '')
  )
    set(first, /^(DIRECTORY|PATH)$/.test(rest[0]!) ? path.dirname(second) : path.resolve(second));
  else if (command === 'math' || (command === 'file' && /^(GLOB|GLOB_RECURSE|RELATIVE_PATH)$/.test(first))) set(second);
  else if (command === 'file' && /^(READ|STRINGS|TO_\w+_PATH|REAL_PATH|MD5|SHA\w+|SIZE)$/.test(first)) set(rest[0]);
  else if (command === 'execute_process' || command === 'cmake_path')
    args.forEach((word, index) => word.endsWith('_VARIABLE') && set(args[index + 1]));
  else if (FIRST_IS_RESULT.test(command)) set(first);
  else if (LAST_IS_RESULT.test(command)) set(args.at(-1));
}

function assign(name: string, words: string[], place: string, variables: Variables): void {
  const cache = words.indexOf('CACHE');
  const isForParent = words.at(-1) === 'PARENT_SCOPE';
  const values = words.slice(0, cache >= 0 ? cache : isForParent ? -1 : undefined);
  const value = values.join(';');
  if (cache < 0)
    return variables.set(name, values.length > 0 ? { value, place } : undefined, isForParent ? 'parent' : 'here');
  const isForced = words.at(-1) === 'FORCE' || words[cache + 1] === 'INTERNAL';
  const isOption = !isForced && constantOf(value) !== undefined && words[cache + 1] === 'BOOL';
  if (isForced || !variables.peek(name)?.place)
    variables.set(name, { value, place, isForced, ...(isOption && { isOption }) }, 'cache');
}

function parseArguments(args: string[], variables: Variables): void {
  const isFromArgv = args[0] === 'PARSE_ARGV';
  const [prefix = '', flags = '', singles = '', lists = '', ...rest] = args.slice(isFromArgv ? 2 : 0);
  const given = isFromArgv
    ? (variables.get('ARGV')?.value ?? '').split(';').slice(Number(args[1]))
    : rest.flatMap((each) => each.split(';'));
  const names = (text: string): string[] => (settled(text) ?? '').split(';').filter(Boolean);
  const { values, others } = groupByKeyword(given, names(flags), names(singles), names(lists));
  for (const name of names(flags)) variables.set(`${prefix}_${name}`, { value: values.has(name) ? 'TRUE' : 'FALSE' });
  for (const name of [...names(singles), ...names(lists)])
    variables.set(`${prefix}_${name}`, { value: values.get(name)?.join(';') ?? '' });
  variables.set(`${prefix}_UNPARSED_ARGUMENTS`, { value: others.join(';') });
}

/** Sorts a command's arguments under the keywords before them, as `cmake_parse_arguments` does. */
function groupByKeyword(
  words: string[],
  flags: string[],
  singles: string[],
  lists: string[],
): { values: Map<string, string[]>; others: string[] } {
  const [values, others] = [new Map<string, string[]>(), [] as string[]];
  let keyword = '';
  for (const word of words) {
    if ([...flags, ...singles, ...lists].includes(word)) values.set((keyword = word), values.get(word) ?? []);
    else if (lists.includes(keyword) || (singles.includes(keyword) && values.get(keyword)!.length === 0))
      values.get(keyword)!.push(word);
    else others.push(word);
  }
  return { values, others };
}
