import path from 'node:path';
import * as fs from './fs.js';

/** The system cuts a longer address short, without an error. macOS allows 103 bytes, and Linux 107. */
const MAX_ADDRESS_BYTES = 103;

export interface SocketAddress {
  path: string;
  /** Call this when the socket is closed. A server removes its socket by this address as it closes. */
  release(): void;
}

/**
 * Returns an address for a socket in a folder, however long the folder's path is. Only this process can use the
 * address.
 */
export function socketAddress(folder: string, name: string): SocketAddress {
  const plain = path.join(folder, name);
  if (Buffer.byteLength(plain) <= MAX_ADDRESS_BYTES) return { path: plain, release() {} };
  if (fs.existsSync('/proc/self/fd')) {
    const descriptor = fs.openSync(folder, 'r');
    return { path: `/proc/self/fd/${descriptor}/${name}`, release: () => fs.closeSync(descriptor) };
  }
  const short = fs.mkdtempSync('/tmp/needy-');
  fs.symlinkSync(folder, `${short}/to`);
  return { path: `${short}/to/${name}`, release: () => fs.rmSync(short, { recursive: true, force: true }) };
}
