import path from 'node:path';
import { Environment as Jinja } from 'minijinja-js';
import { messageOf, NeedyError } from '../base/errors.js';
import { MAX_TEXT_FILE_BYTES } from '../documents/read-text.js';

/**
 * The most instructions that a template may run. A needs file of a thousand templated libraries uses a hundredth of
 * this.
 */
const FUEL = 5_000_000;
const TOO_MUCH = 'look for a loop or a text that multiplies';

/**
 * Renders a Jinja template. A function among the variables must not throw, because the engine can't unwind through it.
 */
export function renderTemplate(text: string, label: string, variables: Record<string, unknown>): string {
  const jinja = new Jinja();
  jinja.enablePyCompat();
  jinja.debug = false;
  // Python's Jinja has no `debug` function. The engine's would make `debug`, a common switch for `-D`, always look set.
  jinja.removeGlobal('debug');
  jinja.keepTrailingNewline = true;
  jinja.fuel = FUEL;
  jinja.addFilter('dirname', (file: unknown) => (asText(file).includes('/') ? path.dirname(`${asText(file)}x`) : ''));
  jinja.addFilter('json_escape', (value: unknown) => JSON.stringify(asText(value)).slice(1, -1));
  jinja.addFilter('format', (pattern: unknown, ...values: unknown[]) =>
    asText(pattern).replace(/%[sdi%]/g, (spec) => (spec === '%%' ? '%' : asText(values.shift()))),
  );
  jinja.addFilter('format_braces', (pattern: unknown, ...values: unknown[]) => {
    let next = 0;
    return asText(pattern).replace(/\{(\d*)\}/g, (_, index: string) => asText(values[index ? Number(index) : next++]));
  });
  try {
    const rendered = jinja.renderStr(withFormatFilters(text), variables);
    jinja.free();
    if (rendered.length <= MAX_TEXT_FILE_BYTES) return rendered;
  } catch (error) {
    // Needy's build script caps the engine's memory. An engine that runs out stops with a WebAssembly trap.
    if (error instanceof RangeError || (error as Error).name === 'RuntimeError')
      throw new NeedyError('invalid-file', `${label}: the template needs more memory than it may have`, {
        hint: TOO_MUCH,
      });
    jinja.free();
    const [, problem = messageOf(error), line] = /^(.*) \(in [^\n]*:(\d+)\)/.exec(messageOf(error)) ?? [];
    throw new NeedyError('invalid-file', `${label}${line ? `:${line}` : ''}: the template failed: ${problem}`, {
      hint: 'the whole file, comments too, goes through Jinja; put literal {{, {% or {# between {% raw %} and {% endraw %}',
    });
  }
  throw new NeedyError('invalid-file', `${label}: the template renders to more than 4 MiB`, { hint: TOO_MUCH });
}

/** Turns Python's two ways to format a string literal, which the engine lacks, into filters. */
function withFormatFilters(text: string): string {
  const literal =
    /("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')(?:(\.format(?=\())|\s*%(?!\})\s*(?:(?=\()|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w.]+(?:\[[^\]]*\]|\([^()]*\))*)))?/g;
  const rewrite = (whole: string, string: string, method?: string, operand?: string): string =>
    whole === string ? whole : method ? `${string}|format_braces` : `${string}|format${operand ? `(${operand})` : ''}`;
  return text.replace(/\{%[-+]?\s*raw\s*[-+]?%\}[^]*?endraw|\{\{[^]*?\}\}|\{%[^]*?%\}/g, (tag) =>
    tag.endsWith('endraw') ? tag : tag.replace(literal, rewrite),
  );
}

function asText(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
