import type { ErrorObject, ValidateFunction } from 'ajv';
import { suggest } from '../base/suggest.js';
import { booleanOf, BooleanWord, type Document, type ValuePath } from './document.js';

/** The part of JSON Schema that guides conversion and messages. */
export interface Schema {
  $id?: string;
  $ref?: string;
  type?: string | string[];
  description?: string;
  patternErrorMessage?: string;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: boolean | Schema;
  items?: Schema;
  definitions?: Record<string, Schema>;
}

/** YAML aliases can make a small text stand for an enormous or endless value, so conversion stops at these limits. */
const MAX_VALUES = 500_000;
const MAX_DEPTH = 64;

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
};

/**
 * Converts a document to what its schema describes, and validates the result. Where a schema lists several types, a
 * value is converted to the first; the others are there for editors. scripts/schemas/type-of.js mirrors this rule in
 * the generated types. `schemas` begins with the document's own schema, followed by the schemas that it refers to.
 */
export function conform<T>(document: Document, schemas: Schema[], validate: ValidateFunction): T {
  let count = 0;

  function convert(value: unknown, declared: Schema | undefined, home: Schema, path: ValuePath): unknown {
    if (++count > MAX_VALUES || path.length > MAX_DEPTH) {
      throw document.error(path.slice(0, 2), 'is too large or too deeply nested', 'look for aliases that multiply');
    }
    if (declared?.$ref !== undefined) {
      const [id, name] = declared.$ref.split('#/definitions/');
      const owner = schemas.find((schema) => schema.$id === id) ?? home;
      return convert(value, name === undefined ? owner : owner.definitions?.[name], owner, path);
    }
    const types = [declared?.type ?? []].flat();
    if (types[0] === 'array' && !Array.isArray(value)) value = value === null ? [] : [value];
    if (value === null) return types[0] === 'object' ? {} : null;
    if (Array.isArray(value)) return value.map((item, index) => convert(item, declared?.items, home, [...path, index]));
    if (!(value instanceof Map)) return convertScalar(value as string | BooleanWord, types);

    const members = [...(value as Map<unknown, unknown>)].map(([label, member]): [string, unknown] => {
      const key = label instanceof BooleanWord ? label.text : label;
      if (typeof key !== 'string') throw document.error(path, 'has a key that is not text', 'put the value in quotes');
      if (path.length === 0 && key.startsWith('x-')) return [key, null];
      const { properties = {}, additionalProperties: others } = declared ?? {};
      const schema = Object.hasOwn(properties, key) ? properties[key] : typeof others === 'object' ? others : undefined;
      return [key, convert(member, schema, home, [...path, key])];
    });
    return Object.fromEntries(members);
  }

  const value = convert(document.value, schemas[0], schemas[0]!, []);
  if (!validate(value)) throw explain(validate.errors![0]!, value, document);
  return value as T;
}

function convertScalar(value: string | BooleanWord, types: string[]): unknown {
  const text = String(value);
  if (types[0] === 'boolean' && (value instanceof BooleanWord || !types.includes('string')))
    return booleanOf(text) ?? text;
  if ((types[0] === 'integer' || types[0] === 'number') && /^[-+]?\d+(\.\d+)?$/.test(text)) return Number(text);
  return text;
}

function explain(error: ErrorObject, root: unknown, document: Document): Error {
  const path = pathOf(error.instancePath, root);
  const schema = error.parentSchema as Schema;
  const params = error.params as Record<string, string>;
  if (error.propertyName !== undefined) {
    const at = [...path, error.propertyName];
    return document.error(path, `cannot have the name "${error.propertyName}"`, schema.patternErrorMessage, at);
  }
  switch (error.keyword) {
    case 'additionalProperties': {
      const key = params.additionalProperty!;
      const hint = suggest(key, Object.keys(schema.properties ?? {}));
      return document.error(path, `has an unknown key "${key}"`, hint, [...path, key]);
    }
    case 'enum':
      return document.error(
        path,
        `cannot be "${String(error.data)}"`,
        suggest(String(error.data), schema.enum!.map(String)),
      );
    case 'type': {
      const wanted = [schema.type!].flat()[0]!;
      const mistaken = wanted === 'string' && error.data !== null && typeof error.data === 'object';
      const hint = mistaken ? 'if it holds ": " or begins with "{" or "[", put it in quotes' : schema.description;
      return document.error(path, error.data === null ? 'has no value' : `must be ${TYPE_NAMES[wanted]}`, hint);
    }
    case 'required':
      return document.error(
        path,
        `needs "${params.missingProperty}"`,
        schema.properties?.[params.missingProperty!]?.description,
      );
    case 'pattern':
      return document.error(path, 'is not valid', schema.patternErrorMessage);
    default:
      return document.error(path, error.message ?? 'is not valid', schema.description);
  }
}

function pathOf(pointer: string, root: unknown): ValuePath {
  let value = root;
  return pointer
    .split('/')
    .slice(1)
    .map((part) => {
      const step = Array.isArray(value) ? Number(part) : part.replaceAll('~1', '/').replaceAll('~0', '~');
      value = (value as Record<string | number, unknown>)[step];
      return step;
    });
}
