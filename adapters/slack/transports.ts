import { setTimeout as sleep } from 'node:timers/promises';
import { ExpressReceiver, type Receiver, SocketModeReceiver } from '@slack/bolt';
import type { WebClientOptions } from '@slack/web-api';
import type { RequestHandler } from 'express';
import { describeError } from '../../src/jobs/attempt.js';
import type { Log } from '../../src/ports/services.js';
import { callTimeoutMs } from './api.js';
import { refusalIn } from './failures.js';
import { eventsPath } from './manifest.js';
import { sdkLogger } from './sdk-logger.js';

/** How events reach us. */
export interface Transport {
  receiver: Receiver;
  handler: RequestHandler | null;
  start(): Promise<void>;
  stop(): Promise<void>;
}

const logUnstored = (log: Log, error: unknown): void => log.warn(describeError(error), 'Slack event not acknowledged');

export function httpTransport(signingSecret: string, log: Log): Transport {
  const receiver = new ExpressReceiver({
    signingSecret,
    endpoints: eventsPath,
    logger: sdkLogger(log),
    unhandledRequestHandler: () => log.warn({}, 'a Slack event took over 3 s to store'),
    async processEventErrorHandler({ error, response }) {
      logUnstored(log, error);
      if (!response.headersSent) response.writeHead(503).end();
      return true;
    },
  });
  return { receiver, handler: receiver.router, start: async () => {}, stop: async () => {} };
}

/** A connection that lasted this long was a good one, and is replaced at once. */
const steadyMs = 10_000;

/** The SDK's own reconnecting ends the process with an unhandled rejection when the network is down, so it is off. */
export function socketTransport(appToken: string, clientOptions: WebClientOptions, log: Log): Transport {
  const receiver = new SocketModeReceiver({
    appToken,
    logger: sdkLogger(log),
    installerOptions: { clientOptions },
    autoReconnectEnabled: false,
    async processEventErrorHandler({ error }) {
      logUnstored(log, error);
      return false;
    },
  });
  const { client } = receiver;
  const stopping = new AbortController();
  let onDisconnected = (): void => {};
  client.on('disconnected', () => onDisconnected());

  async function connect(): Promise<boolean> {
    // The SDK would wait for ever for Slack's greeting.
    const givingUp = setTimeout(() => void client.disconnect(), 2 * callTimeoutMs);
    try {
      await client.start();
      log.info({}, 'connected to Slack in Socket Mode');
      return true;
    } catch (error) {
      const code = refusalIn(error)?.error.slice(0, 80);
      if (!stopping.signal.aborted) log.warn({ code }, 'no Socket Mode connection: run formteams doctor');
      return false;
    } finally {
      clearTimeout(givingUp);
    }
  }

  async function stayConnected(onTried: () => void): Promise<void> {
    let failures = 0;
    while (!stopping.signal.aborted) {
      const startedAt = performance.now();
      const disconnected = new Promise<void>((resolve) => {
        onDisconnected = resolve;
      });
      const connected = await connect();
      onTried();
      if (connected) await disconnected;
      failures = connected && performance.now() - startedAt > steadyMs ? 0 : failures + 1;
      const waitMs = failures === 0 ? 0 : Math.min(125 * 2 ** failures, 60_000);
      await sleep(waitMs, null, { signal: stopping.signal }).catch(() => {});
    }
  }

  return {
    receiver,
    handler: null,
    start: () => new Promise((resolve) => void stayConnected(resolve)),
    async stop() {
      stopping.abort();
      await client.disconnect();
    },
  };
}
