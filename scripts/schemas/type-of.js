/** The name of the type for an entry of a schema's `definitions`: `library` gives `WrittenLibrary`. */
const nameOf = (definition) => `Written${definition.replace(/(?:^|-)(\w)/g, (_, letter) => letter.toUpperCase())}`;

/** Declares a type of this name for the whole schema, and a type for each of its definitions. */
export function declareTypes(name, schema) {
  const named = Object.entries(schema.definitions).map(([key, definition]) => [nameOf(key), definition]);
  return [[name, schema], ...named].map(([key, each]) => `${commentOf(each)}export type ${key} = ${typeOf(each)};`);
}

/**
 * Returns the TypeScript type of a value after `conform` has converted it. That type is narrower than the schema's,
 * because `conform` converts to the first type listed. Keep this function in step with src/documents/conform.ts.
 */
export function typeOf(schema, indent = '') {
  if (schema.$ref) return nameOf(schema.$ref.split('#/definitions/')[1]);
  if (schema.enum) return schema.enum.map((choice) => JSON.stringify(choice)).join(' | ');
  if (!schema.type) return 'unknown';
  const types = [schema.type].flat();
  const [first] = types;
  // A single value or a null becomes a list.
  if (first === 'array') return `Array<${typeOf(schema.items ?? {}, indent)}>`;
  const possible = [
    // A scalar stays text unless the first type asks for a boolean or a number.
    first === 'boolean' && 'boolean',
    (first === 'integer' || first === 'number') && 'number',
    types.includes('string') && 'string',
    types.includes('array') && `Array<${typeOf(schema.items ?? {}, indent)}>`,
    types.includes('object') && mappingOf(schema, indent),
    // Where a mapping comes first, a null becomes an empty mapping.
    types.includes('null') && first !== 'object' && 'null',
  ];
  return possible.filter(Boolean).join(' | ');
}

function mappingOf({ properties, required = [], additionalProperties = true }, indent) {
  if (!properties) return `{ [name: string]: ${typeOf(additionalProperties, indent)} }`;
  if (additionalProperties !== false) throw new Error('a schema with "properties" needs "additionalProperties": false');
  const inner = `${indent}  `;
  const members = Object.entries(properties).map(
    ([key, each]) =>
      `${commentOf(each, inner)}${inner}"${key}"${required.includes(key) ? '' : '?'}: ${typeOf(each, inner)};\n`,
  );
  return `{\n${members.join('')}${indent}}`;
}

function commentOf({ description }, indent = '') {
  return description ? `${indent}/** ${description.replaceAll('*/', '*\\/')} */\n` : '';
}
