import path from 'node:path';
import type { Context } from '../base/context.js';
import { NeedyError } from '../base/errors.js';
import type { SigningKey } from '../distribution/signatures.js';
import { toUtf8 } from '../documents/read-text.js';
import { isFile, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import { option } from './command.js';

export const SIGNING_OPTION = option(
  '--signing-key <file>',
  'sign what is stored (default: the key in NEEDY_SIGNING_KEY)',
);

/**
 * Reads the signing key from --signing-key or NEEDY_SIGNING_KEY. Either may hold the key or the path of its file. No
 * error message repeats the value, since the value may be the secret key itself.
 */
export async function readSigningKey({
  options,
  context,
}: {
  options: { signingKey?: string };
  context: Context;
}): Promise<SigningKey | undefined> {
  const given = options.signingKey ?? context.environment.NEEDY_SIGNING_KEY;
  if (!given) return undefined;
  const { parseSigningKey } = await import('../distribution/signatures.js');
  const file = path.resolve(context.directory, given);
  const key = parseSigningKey(
    isFile(file) || statOf(file)?.isFIFO() ? toUtf8(fs.readFileSync(file)).toString() : given,
  );
  if (key) return key;
  throw new NeedyError(
    'usage',
    `${options.signingKey ? '--signing-key' : 'NEEDY_SIGNING_KEY'} is neither a secret key nor a file that holds one`,
    {
      hint: '"needy cache keygen" writes one to a file; what it prints is the public key',
    },
  );
}
