import type { ServerResponse } from 'node:http';
import { TokenBucket } from 'limiter';

export interface Rate {
  /** How many may come at once, after a quiet spell. */
  burst: number;
  perSecond: number;
  /** How many more are made to wait for their turn before any is refused. */
  mostWaiting: number;
}

/** Resolves to true at the request's turn, and to false if it is refused or its sender has gone. */
export type TakeTurn = (key: string, response: Pick<ServerResponse, 'closed' | 'once' | 'off'>) => Promise<boolean>;

/** What a refused caller is asked to wait. Every rate has room again by then. */
export const retryAfterMs = 5000;

interface Line {
  bucket: TokenBucket;
  /** In order of arrival. */
  waiting: Set<() => void>;
  timer: NodeJS.Timeout | null;
}

function callNext(line: Line): void {
  for (const admit of line.waiting) {
    if (!line.bucket.tryRemoveTokens(1)) break;
    admit();
  }
  line.timer = line.waiting.size > 0 ? setTimeout(callNext, line.bucket.getWaitTime(1), line).unref() : null;
}

/** Holds each key to the rate. Past `mostKeys` the longest unused is forgotten, which can only let more in. */
export function limitTo({ burst, perSecond, mostWaiting }: Rate, mostKeys = 20_000): TakeTurn {
  /** The longest unused first. */
  const lines = new Map<string, Line>();

  function newLine(): Line {
    for (const [key, { bucket }] of lines) {
      if (lines.size < mostKeys && bucket.getWaitTime(burst) > 0) break;
      lines.delete(key);
    }
    const bucket = new TokenBucket({ bucketSize: burst, tokensPerInterval: perSecond, interval: 'second' });
    bucket.content = burst;
    return { bucket, waiting: new Set(), timer: null };
  }

  return async (key, response) => {
    const line = lines.get(key) ?? newLine();
    lines.delete(key);
    lines.set(key, line);
    if (line.waiting.size === 0 && line.bucket.tryRemoveTokens(1)) return true;
    if (line.waiting.size >= mostWaiting || response.closed) return false;
    return new Promise((resolve) => {
      function leave(isAdmitted: boolean): void {
        line.waiting.delete(admit);
        response.off('close', giveUp);
        resolve(isAdmitted);
      }
      const admit = (): void => leave(true);
      // Otherwise a caller could fill the line with requests that nobody waits for.
      const giveUp = (): void => leave(false);
      response.once('close', giveUp);
      line.waiting.add(admit);
      if (!line.timer) callNext(line);
    });
  };
}
