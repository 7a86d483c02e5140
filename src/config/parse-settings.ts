import type { WrittenSettings } from '#generated/settings-file';
import validate from '#validators/needyconfig';
import schema from '../../schemas/needyconfig.schema.json';
import { conform } from '../documents/conform.js';
import { Document } from '../documents/document.js';
import { checkCaches } from './check-caches.js';

export interface ParsedSettings {
  document: Document;
  values: WrittenSettings;
}

/** Parses and validates the text of a settings file, without following its imports. `label` names the file in errors. */
export function parseSettings(text: string, label: string): ParsedSettings {
  const document = new Document(text, (line) => ({ place: `${label}:${line}` }));
  const values = conform<WrittenSettings>(document, [schema], validate);
  checkCaches(values['build-caches'], document);
  return { document, values };
}
