import { NeedyError } from '../base/errors.js';
import { ObjectRejected } from '../cache/rejection.js';
import { readText } from '../documents/read-text.js';
import { readStart } from '../host/files.js';
import * as fs from '../host/fs.js';
import { readHeading } from './read-distribution.js';

/** Reads the key inputs from a distribution, a receipt, a needy.status, or the output of `needy key --json`. */
export async function readInputs(file: string): Promise<object> {
  try {
    if (readStart(file, 2).toString('hex') === '1f8b') {
      const content = fs.createReadStream(file);
      return (await readHeading(content, undefined).finally(() => content.destroy())).receipt.inputs;
    }
    const parsed = JSON.parse(readText(file, file)) as { inputs?: object; receipt?: { inputs?: object } } | null;
    const inputs = parsed?.inputs ?? parsed?.receipt?.inputs;
    if (typeof inputs === 'object') return inputs;
  } catch (error) {
    if (!(error instanceof ObjectRejected || error instanceof SyntaxError)) throw error;
  }
  throw new NeedyError('usage', `${file} holds no key inputs`, {
    hint: 'give a distribution, a needy.status, or the output of "needy key LIBRARY --json"',
  });
}
