import path from 'node:path';
import { hasCode, NeedyError } from '../../base/errors.js';
import * as fs from '../../host/fs.js';
import { type CommandSpec, JSON_OPTION, option } from '../command.js';

export const cacheKeygen: CommandSpec<{ output?: string }> = {
  usage: 'keygen [name]',
  summary: 'write a secret signing key to a file, and print its public key',
  options: [
    option('-o, --output <file>', 'where the secret key goes (default: NAME.key; the name defaults to ci)'),
    JSON_OPTION,
  ],
  async run(invocation, [name = 'ci']) {
    const { generateKeys } = await import('../../distribution/signatures.js');
    if (!/^[\w.@-]+$/.test(name))
      throw new NeedyError('usage', `a key cannot be called "${name}"`, {
        hint: 'use letters, digits and . _ @ -; a path goes in --output',
      });
    const file = path.resolve(invocation.context.directory, invocation.options.output ?? `${name}.key`);
    const { publicKey, secretKey } = generateKeys(name);
    try {
      fs.writeFileSync(file, `${secretKey}\n`, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      throw hasCode(error, 'EEXIST')
        ? new NeedyError('usage', `${file} exists`, { hint: 'name another with --output' })
        : error;
    }
    const message = `The secret key is in ${file}. Give it to CI as NEEDY_SIGNING_KEY, and never commit it.\nList this public key under "trusted-keys" in the needs file:`;
    invocation.context.emit({ type: 'notice', message });
    invocation.answer({ publicKey, secretKeyFile: file }, [publicKey]);
  },
};
