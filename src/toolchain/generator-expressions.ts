// CMake evaluates generator expressions only after it has configured, and Needy runs before that. So the common ones,
// which choose flags by configuration, language or compiler, are evaluated here.

/** What an expression such as `$<CONFIG:Debug>` may ask about, by the expression's name. */
export type ExpressionFacts = Record<string, string | undefined>;

const isTrue = (text = ''): boolean => !/^(|0|false|off|n|no|ignore|(.*-)?notfound)$/i.test(text);
const bit = (value: boolean): string => (value ? '1' : '0');

const OPERATORS: Record<string, (args: string[]) => string> = {
  '0': () => '',
  '1': (args) => args.join(),
  BUILD_INTERFACE: (args) => args.join(),
  INSTALL_INTERFACE: () => '',
  BOOL: (args) => bit(isTrue(args.join())),
  NOT: ([value]) => bit(value === '0'),
  AND: (args) => bit(args.every(isTrue)),
  OR: (args) => bit(args.some(isTrue)),
  IF: ([condition, yes = '', no = '']) => (isTrue(condition) ? yes : no),
  STREQUAL: ([one, other]) => bit(one === other),
  COMMA: () => ',',
  SEMICOLON: () => ';',
};

/**
 * The items of a CMake list, with their expressions evaluated. An expression that can't be evaluated here gives no items,
 * and is returned among `unknown` instead.
 */
export function evaluateList(text: string, facts: ExpressionFacts): { items: string[]; unknown: string[] } {
  const unknown: string[] = [];
  let at = 0;

  /** Reads up to one of the stop characters. Undefined if what it read holds an unknown expression. */
  function read(stops: string): string | undefined {
    let result: string | undefined = '';
    while (at < text.length && !stops.includes(text[at]!)) {
      const part = text.startsWith('$<', at) ? expression() : text[at++]!;
      result = part === undefined || result === undefined ? undefined : result + part;
    }
    return result;
  }

  function expression(): string | undefined {
    at += 2;
    const name = read(':>');
    const args: (string | undefined)[] = [];
    while (at < text.length && text[at++] !== '>') args.push(read(',>'));
    if (name === '0') return '';
    return name === undefined || args.includes(undefined) ? undefined : apply(name, args as string[], facts);
  }

  const items: string[] = [];
  for (; at < text.length; at++) {
    const start = at;
    const item = read(';');
    if (item === undefined) unknown.push(text.slice(start, at));
    else items.push(...item.split(';').filter(Boolean));
  }
  return { items, unknown };
}

function apply(name: string, args: string[], facts: ExpressionFacts): string | undefined {
  if (Object.hasOwn(OPERATORS, name)) return OPERATORS[name]!(args);
  if (/^(COMPILE|LINK)_LANG_AND_ID$/.test(name)) {
    const [language, ...ids] = args;
    return bit(language === facts.COMPILE_LANGUAGE && ids.includes(facts[`${language}_COMPILER_ID`] ?? ''));
  }
  const fact = Object.hasOwn(facts, name) ? (facts[name] ?? '') : undefined;
  if (fact === undefined || args.length === 0) return fact;
  return bit(args.some((argument) => argument.toLowerCase() === fact.toLowerCase()));
}
