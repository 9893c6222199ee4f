import { setTimeout as sleep } from 'node:timers/promises';
import { sweep, tick } from '../course/work.js';
import { describeError } from '../jobs/attempt.js';
import type { App } from './assemble.js';

const tickMs = 200;
const sweepMs = 60_000;

/** Keeps deadlines, retries and other replicas' jobs moving. The returned function stops it. */
export function startClock({ context, runner }: App): () => Promise<void> {
  const stopping = new AbortController();
  async function repeat(intervalMs: number, step: () => Promise<unknown>): Promise<void> {
    while (!stopping.signal.aborted) {
      await step().catch((error: unknown) => context.log.error(describeError(error), 'scheduled work failed'));
      await sleep(intervalMs, undefined, { signal: stopping.signal }).catch(() => undefined);
    }
  }
  const loops = [
    repeat(tickMs, () => tick(context).finally(() => runner.wake())),
    repeat(sweepMs, () => sweep(context)),
  ];
  return async () => {
    stopping.abort();
    await Promise.all(loops);
  };
}
