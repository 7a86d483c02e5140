import path from 'node:path';
import type { Subject } from '../base/events.js';
import { memo } from '../base/memo.js';
import { writeFile } from '../host/files.js';
import type { Invocation } from './invocation.js';

interface Lane {
  tid: number;
  open?: { name: string; ts: number } | undefined;
}

/** Records each library's phases, and returns a function that writes them in the Trace Event format, for Perfetto. */
export function recordTrace(invocation: Invocation, file: string): () => void {
  const now = (): number => Math.round(performance.now() * 1000);
  const traceEvents: object[] = [{ ph: 'M', pid: 1, name: 'process_name', args: { name: 'needy satisfy' } }];
  const lanes = new Map<string, Lane>();
  const close = (lane: Lane): void => {
    if (lane.open) traceEvents.push({ ph: 'X', pid: 1, tid: lane.tid, ...lane.open, dur: now() - lane.open.ts });
    lane.open = undefined;
  };
  const laneOf = ({ name, target }: Subject): Lane =>
    memo(lanes, `${name} (${target})`, () => {
      traceEvents.push({
        ph: 'M',
        pid: 1,
        tid: lanes.size + 1,
        name: 'thread_name',
        args: { name: `${name} (${target})` },
      });
      return { tid: lanes.size + 1 };
    });
  const mark = (subject: Subject, name: string, args: object): number =>
    traceEvents.push({ ph: 'i', s: 't', pid: 1, tid: laneOf(subject).tid, ts: now(), name, args });

  invocation.listeners.push((event) => {
    if (event.type === 'phase') {
      close(laneOf(event.subject));
      laneOf(event.subject).open = { name: event.phase, ts: now() };
    } else if (event.type === 'finished') {
      close(laneOf(event.result));
      mark(event.result, event.result.outcome, { key: event.result.key, cache: event.result.cache });
    } else if (event.type === 'reason') mark(event.subject, 'needs a build', { reason: event.reason });
    else if (event.type === 'uploaded') mark(event.subject, 'uploaded', { cache: event.cache });
  });

  return () => {
    lanes.forEach(close);
    traceEvents.push({ ph: 'X', pid: 1, tid: 0, name: 'satisfy', ts: 0, dur: now() });
    writeFile(
      path.resolve(invocation.context.directory, file),
      `${JSON.stringify({ traceEvents, displayTimeUnit: 'ms' })}\n`,
    );
  };
}
