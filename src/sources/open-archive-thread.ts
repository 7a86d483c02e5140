import { parentPort, workerData } from 'node:worker_threads';
import { BadArchive } from '../archive/tree-writer.js';
import type { Answer } from './open-archive-aside.js';
import { openArchive, type Opening } from './open-archive.js';

// This thread unpacks one archive for openArchiveAside, which ends the thread if the run is interrupted.

const answer = (message: Answer): void => parentPort!.postMessage(message);

openArchive(workerData as Opening, new AbortController().signal).then(
  (opened) => answer({ opened }),
  (error: Error) =>
    answer({ message: error.message, isBadArchive: error instanceof BadArchive, members: { ...error } }),
);
