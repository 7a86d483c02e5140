import path from 'node:path';
import { statOf } from '../../../host/files.js';
import { type AskOption, every, not, some, type Truth } from '../guard.js';
import type { Argument } from './parse-cmake.js';
import { settled, type Variables } from './variables.js';

const UNARY =
  /^(DEFINED|EXISTS|COMMAND|POLICY|TARGET|TEST|IS_(DIRECTORY|SYMLINK|ABSOLUTE|READABLE|WRITABLE|EXECUTABLE))$/;
const BINARY =
  /^((STR|VERSION_)?(LESS|GREATER|EQUAL|LESS_EQUAL|GREATER_EQUAL)|MATCHES|IN_LIST|IS_NEWER_THAN|PATH_EQUAL)$/;

/** Reads a text as CMake's `if` reads a constant. Returns undefined for a text that is no constant. */
export function constantOf(text: string): Truth {
  if (/^(|OFF|NO|FALSE|N|IGNORE|(.*-)?NOTFOUND)$/i.test(text)) return false;
  return /^(ON|YES|TRUE|Y)$/i.test(text) ? true : /^-?[\d.]+$/.test(text) ? Number(text) !== 0 : undefined;
}

/** Evaluates the arguments of `if`. A variable that nothing sets counts as an option that is off. */
export function evaluateCondition(args: Argument[], variables: Variables, ask: AskOption): Truth {
  const words = args.flatMap((each): Argument[] => {
    // `if(${NAME})` is a common way to write `if(NAME)`, and must find the same option.
    const name = each.kind === 'plain' && /^\$\{(\w+)\}$/.exec(each.text)?.[1];
    if (name && variables.get(name)?.isOption !== undefined) return [{ ...each, text: name }];
    return variables.expandAll([each]).map((text) => ({ ...each, text }));
  });
  const sees = (pattern: RegExp, ahead = 0): boolean =>
    words[ahead]?.kind === 'plain' && pattern.test(words[ahead].text);
  const take = (pattern: RegExp): boolean => sees(pattern) && Boolean(words.shift());

  function valueOf(word: Argument | undefined): string | undefined {
    const text = settled(word?.text ?? '');
    const variable = text && word?.kind === 'plain' ? variables.get(text) : undefined;
    return variable ? (variable.isDoubtful ? undefined : settled(variable.value)) : text;
  }

  /** CMake gives AND and OR the same precedence. */
  function whole(): Truth {
    let truth = single();
    while (sees(/^(AND|OR)$/))
      truth = words.shift()!.text === 'AND' ? every([truth, single()]) : some([truth, single()]);
    return truth;
  }

  function single(): Truth {
    if (take(/^NOT$/)) return not(single());
    if (take(/^\($/)) {
      const truth = whole();
      return take(/^\)$/) ? truth : undefined;
    }
    if (sees(UNARY) && words.length > 1) return unary(words.shift()!.text, settled(words.shift()!.text));
    if (sees(BINARY, 1)) {
      const [left, operator, right] = words.splice(0, 3);
      const other =
        operator!.text === 'IN_LIST' ? settled(variables.get(right?.text ?? '')?.value ?? '') : valueOf(right);
      return compare(valueOf(left), operator!.text, other);
    }
    const word = words.shift();
    const text = settled(word?.text ?? '');
    if (text === undefined) return undefined;
    if (constantOf(text) !== undefined || word?.kind !== 'plain') return constantOf(text) ?? false;
    const variable = variables.get(text);
    if (!variable) return /^\w+$/.test(text) && ask(text, false);
    const value = valueOf(word);
    if (value === undefined) return undefined;
    return variable.isOption ? ask(text, constantOf(value) ?? true) : (constantOf(value) ?? true);
  }

  function unary(operator: string, operand: string | undefined): Truth {
    if (operand === undefined) return undefined;
    if (operator === 'POLICY') return true;
    if (operator === 'IS_ABSOLUTE') return path.isAbsolute(operand);
    if (operator === 'EXISTS' || operator === 'IS_DIRECTORY') return statOf(operand) !== undefined;
    if (operator !== 'DEFINED') return undefined;
    const variable = variables.get(operand.replace(/^CACHE\{(.*)\}$/, '$1'));
    if (!variable) return false;
    return variable.isDoubtful || (!variable.place && settled(variable.value) === undefined)
      ? undefined
      : Boolean(variable.place ?? variable.value);
  }

  const truth = whole();
  return words.length > 0 ? undefined : truth;
}

function compare(left: string | undefined, operator: string, right: string | undefined): Truth {
  if (left === undefined || right === undefined || /NEWER|PATH/.test(operator)) return undefined;
  if (operator === 'IN_LIST') return right.split(';').includes(left);
  if (operator === 'MATCHES') {
    try {
      return new RegExp(right).test(left);
    } catch {
      return undefined;
    }
  }
  const numbers = (text: string): number[] => [0, 1, 2, 3].map((index) => parseInt(text.split('.')[index] ?? '') || 0);
  const order = operator.startsWith('STR')
    ? Number(left > right) - Number(left < right)
    : operator.startsWith('VERSION')
      ? (numbers(left)
          .map((part, index) => part - numbers(right)[index]!)
          .find(Boolean) ?? 0)
      : parseFloat(left) - parseFloat(right);
  return order === 0
    ? operator.includes('EQUAL')
    : order < 0
      ? operator.includes('LESS')
      : order > 0 && operator.includes('GREATER');
}
