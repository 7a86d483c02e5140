import tls from 'node:tls';
import { NeedyError } from '../../base/errors.js';
import { resolveUserPath } from '../../config/user-folders.js';
import * as fs from '../../host/fs.js';
import type { ClientCertificate } from '../../net/network.js';
import type { DriverSetup } from '../driver.js';

/** Reads the TLS certificate and key that a cache's settings give. Returns undefined if the settings give none. */
export function clientCertificateOf({ options, base, context }: DriverSetup): ClientCertificate | undefined {
  function read(name: 'client-certificate' | 'client-key'): string | undefined {
    const value = options[name];
    if (!value || value.includes('-----BEGIN')) return value || undefined;
    try {
      return fs.readFileSync(resolveUserPath(value, base, context.environment), 'utf8');
    } catch (error) {
      // The value is not shown, since it may be a key in a form that Needy doesn't know.
      throw new NeedyError('cache', `its ${name} cannot be read (${(error as NodeJS.ErrnoException).code})`, {
        hint: 'give the text of a PEM file, or its path, which starts at the file that names the cache',
      });
    }
  }

  const cert = read('client-certificate');
  if (cert === undefined) return undefined;
  const certificate = { cert, key: read('client-key') ?? cert };
  try {
    tls.createSecureContext(certificate);
  } catch (error) {
    const { reason = 'not valid' } = error as { reason?: string };
    throw new NeedyError('cache', `its client-certificate and client-key cannot be used (${reason})`, {
      hint: 'give a certificate and its key, both as PEM, and without a passphrase',
    });
  }
  return certificate;
}

/** Turns a TLS alert about the client's certificate into an error that names the setting. Returns other errors as they are. */
export function explainCertificateAlert(error: unknown): unknown {
  const alert = /alert (certificate \w+|bad certificate|unknown ca|unsupported certificate)/.exec(String(error))?.[1];
  if (!alert) return error;
  return new NeedyError('cache', `it wants a client certificate that it trusts (${alert})`, {
    hint: 'give one in its client-certificate and client-key',
  });
}
