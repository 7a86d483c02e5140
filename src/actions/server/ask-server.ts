import net from 'node:net';
import { frameOf, readFrames } from './frames.js';

export interface ServerStatus {
  pid: number;
  version: string;
  startedAt: string;
  /** The calls that it has answered, and those under way. */
  calls: number;
  active: number;
  uploads: number;
  memoryBytes: number;
}

/** As in launcher.c. A server that is finishing its uploads sends signs of life. */
const PATIENCE_MS = 10_000;

/**
 * Asks a server for its status, or to stop. After `stop`, the answer comes once its calls and uploads have ended. Returns
 * undefined if no server answers at the socket.
 */
export function askServer(socketFile: string, question: 'status' | 'stop'): Promise<ServerStatus | undefined> {
  return new Promise((resolve) => {
    const socket = net.connect(socketFile).on('error', () => {});
    socket.on('close', () => resolve(undefined)).setTimeout(PATIENCE_MS, () => socket.destroy());
    socket.write(frameOf(question === 'stop' ? 'Q' : 'S', []));
    readFrames(socket, (kind, content) => kind === 'S' && resolve(JSON.parse(content.toString()) as ServerStatus));
  });
}
