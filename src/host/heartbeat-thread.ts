import { parentPort, workerData } from 'node:worker_threads';
import * as fs from './fs.js';

// The thread that heartbeat.ts starts. Each message replaces the list of files to touch.

export interface HeartbeatSetup {
  files: string[];
  intervalMs: number;
}

const setup = workerData as HeartbeatSetup;
let { files } = setup;

function touchFiles(): void {
  for (const file of files) {
    try {
      fs.utimesSync(file, new Date(), new Date());
    } catch {
      // The file may just have been removed, and some mounts let nobody set a time.
    }
  }
}

parentPort!.on('message', (latest: string[]) => (files = latest));
touchFiles();
setInterval(touchFiles, setup.intervalMs);
