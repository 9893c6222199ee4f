import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import express, { type ErrorRequestHandler } from 'express';
import { limitByAddress } from '../../adapters/web/limits/by-address.js';
import type { Context } from '../course/context.js';
import { FormteamsError, messageOf } from '../errors.js';
import { describeError } from '../jobs/attempt.js';
import { retryConnections } from '../jobs/held.js';
import type { Log } from '../ports/services.js';
import { assemble } from './assemble.js';
import { startClock } from './clock.js';
import { type Config, publicUrlOf } from './config.js';
import { createMonitoring } from './monitoring.js';
import { openStore } from './store.js';

export interface RunningServer {
  context: Context;
  port: number;
  /** Takes nothing new, finishes what is under way, and closes the store. */
  stop(): Promise<void>;
}

async function listen(server: Server, { host, port }: Config): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const inUse = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const message = inUse
      ? `Port ${port} is in use. Stop what uses it, or set PORT to another.`
      : `Cannot listen on ${host}:${port} (${messageOf(cause)}). Check HOST and PORT.`;
    throw new FormteamsError('bad-input', message, { cause });
  }
}

/** Express's own last resort would send the stack trace. */
function lastResort(log: Log): ErrorRequestHandler {
  return (error: { status?: number }, _request, response, _next) => {
    const status = error.status && error.status >= 400 && error.status < 500 ? error.status : 500;
    if (status === 500) log.error(describeError(error), 'request failed');
    if (response.headersSent) response.destroy();
    else
      response
        .status(status)
        .type('text')
        .send(status === 500 ? 'Something went wrong. Try again.\n' : 'That request could not be read.\n');
  };
}

export async function startServer(config: Config): Promise<RunningServer> {
  const store = await openStore(config);
  let ready = false;
  const monitoring = createMonitoring(store, config.metricsToken, () => ready);
  const routes = express().disable('x-powered-by').use(limitByAddress(), monitoring.handler);
  // The port comes first, because the adapters need the address. Until they are up, callers are asked to come back.
  routes.use((_request, response, next) => {
    if (ready) next();
    else
      response
        .status(503)
        .set({ 'Retry-After': '2', Connection: 'close' })
        .type('text')
        .send('formteams is starting or stopping. Try again in a moment.\n');
  });
  const server = createServer(routes);
  // Longer than the idle time-out of common proxies, which otherwise reuse a connection just as it closes.
  server.keepAliveTimeout = 65_000;
  const port = await listen(server, config);

  const app = await assemble(config, store, publicUrlOf(config, port), monitoring.countJob);
  for (const { handler } of app.integrations) if (handler) routes.use(handler);
  routes.use(lastResort(app.context.log));
  for (const integration of app.integrations) await integration.start();
  await retryConnections(store, app.context.now());
  const stopClock = startClock(app);
  ready = true;

  async function stop(): Promise<void> {
    ready = false;
    const closed = once(server.close(), 'close');
    const closingIdle = setInterval(() => server.closeIdleConnections(), 50);
    await Promise.all([
      closed,
      stopClock(),
      app.runner.stop(),
      ...app.integrations.map((integration) => integration.stop()),
    ]);
    clearInterval(closingIdle);
    await store.close();
  }
  return { context: app.context, port, stop };
}
