import { once } from 'node:events';
import os from 'node:os';
import { BadArchive } from '../archive/tree-writer.js';
import { JobPool } from '../base/job-pool.js';
import { startThread } from '../host/start-thread.js';
import { openArchive, type OpenedArchive, type Opening } from './open-archive.js';

/** A smaller archive is unpacked sooner than a thread starts and compiles its decoder. */
const THREAD_WORTHY_BYTES = 4 << 20;
/** A decoder's window can take 128 MB, so memory limits the threads on a machine with many cores. */
const MAX_THREADS = 6;

const threads = new JobPool(Math.min(os.availableParallelism(), MAX_THREADS));

/** What the thread answers. An error loses its class and its members on the way, so they are sent beside it. */
export type Answer = { opened: OpenedArchive } | { message: string; isBadArchive: boolean; members: object };

/** Like `openArchive`, but a large archive gets a thread of its own, so that several are unpacked on several cores. */
export function openArchiveAside(opening: Opening, bytes: number, signal: AbortSignal): Promise<OpenedArchive> {
  if (bytes < THREAD_WORTHY_BYTES) return openArchive(opening, signal);
  return threads.run(async () => {
    signal.throwIfAborted();
    const thread = startThread('open-archive-thread', opening);
    try {
      const [answer] = (await once(thread, 'message', { signal })) as [Answer];
      if ('opened' in answer) return answer.opened;
      throw answer.isBadArchive
        ? new BadArchive(answer.message)
        : Object.assign(new Error(answer.message), answer.members);
    } finally {
      await thread.terminate();
      signal.throwIfAborted();
    }
  });
}
