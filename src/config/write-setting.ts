import { isMap, isScalar, parseDocument } from 'yaml';
import { NeedyError } from '../base/errors.js';
import { readText } from '../documents/read-text.js';
import { isFile, writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import { parseSettings } from './parse-settings.js';
import { NO_HOME } from './user-folders.js';

/** Sets one value in a settings file. Its other values and comments stay, and JSON stays JSON. */
export function writeSetting(file: string, name: string, value: string | string[]): void {
  if (file.startsWith(NO_HOME))
    throw new NeedyError('usage', 'this user has no home folder to keep settings in', {
      hint: 'set HOME or XDG_CONFIG_HOME, or give --project',
    });
  const before = isFile(file) ? readText(file, file) : '';
  parseSettings(before, file);
  const typed =
    typeof value === 'string' && /^(true|false|\d+)$/.test(value)
      ? (JSON.parse(value.replace(/^0+(?=\d)/, '')) as unknown)
      : value;
  const document = parseDocument(before);
  const keys = name.split('.');
  if (isScalar(document.contents)) document.contents = null;
  if (keys.length > 1 && document.contents && !isMap(document.get(keys[0]))) document.delete(keys[0]);
  document.setIn(keys, typed);

  const after = before.trimStart().startsWith('{')
    ? `${JSON.stringify(document.toJS(), null, 2)}\n`
    : document.toString({ lineWidth: 0 });
  parseSettings(after, file);
  writeAtomically(isFile(file) ? fs.realpathSync(file) : file, after);
}
