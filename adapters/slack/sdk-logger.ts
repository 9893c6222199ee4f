import { type Logger, LogLevel } from '@slack/web-api';
import type { Log } from '../../src/ports/services.js';

/** The SDKs' debug lines and further arguments hold whole payloads, so only the headline of a warning is kept. */
export function sdkLogger(log: Log): Logger {
  const ignore = (): void => {};
  const warn = (headline: unknown): void =>
    log.warn({ detail: typeof headline === 'string' ? headline.slice(0, 200) : undefined }, 'Slack SDK warning');
  return {
    debug: ignore,
    info: ignore,
    warn,
    error: warn,
    getLevel: () => LogLevel.WARN,
    setLevel: ignore,
    setName: ignore,
  };
}
