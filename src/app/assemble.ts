import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestHandler } from 'express';
import { destination, pino } from 'pino';
import { http } from '../../adapters/http/client.js';
import { createWeb } from '../../adapters/web/web.js';
import { botHandlers, compose, composeMail, receive } from '../bot/bot.js';
import type { Context } from '../course/context.js';
import { arrived } from '../course/people/arrivals.js';
import { installing } from '../course/people/chat-link.js';
import { concurrency, courseHandlers } from '../course/work.js';
import { locate } from '../course/work-places.js';
import { createPace } from '../jobs/pace.js';
import { createQueue } from '../jobs/queue.js';
import { createRunner, type Runner, type RunnerOptions } from '../jobs/runner.js';
import type { ChatIntegration, ChatServices, Integration } from '../ports/integration.js';
import type { Store } from '../ports/store.js';
import type { Config } from './config.js';
import { inFileThreads } from './file-threads.js';
import { connectLms } from './lms.js';
import { createSecrets, secretInFolder } from './secrets.js';
import { sideRecords } from './side-records.js';
import { solveInWorker } from './solver.js';

export interface App {
  context: Context;
  runner: Runner;
  /** In the order in which they are mounted. */
  integrations: Integration<RequestHandler>[];
}

/** Joins the core to its adapters. Nothing is started, and nothing outside is called. */
export async function assemble(
  config: Config,
  store: Store,
  publicUrl: string,
  onOutcome?: RunnerOptions<Context>['onOutcome'],
): Promise<App> {
  const now = Date.now;
  const log = pino(
    { level: config.logLevel, base: { pid: process.pid }, timestamp: pino.stdTimeFunctions.isoTime },
    destination({ fd: 2, sync: true }),
  );
  const services: ChatServices = {
    store,
    log,
    now,
    publicUrl,
    http,
    secrets: createSecrets(config.secret ?? secretInFolder(config.dataFolder)),
    pace: createPace(store, now, sleep),
    proxyFor: config.proxy ?? (() => null),
    receive: (inbound) => receive(context, inbound),
    arrived: (arrival) => arrived(context, arrival),
    ...installing(() => context),
  };
  if (config.proxy) (await import('../../adapters/http/proxy.js')).routeThrough(config.proxy);
  const lms = await connectLms(config.lms, services, () => context);
  const { files, marks } = inFileThreads();
  const context: Context = {
    store,
    log,
    now,
    publicUrl,
    timeZone: config.timeZone,
    retentionDays: config.retentionDays,
    queue: createQueue(store, now, (queue, added) => runner.wake(queue, added)),
    chat: {},
    lms: lms.lms,
    files,
    sideRecords,
    solve: solveInWorker,
    compose,
    composeMail,
  };
  const runner = createRunner({
    context,
    handlers: [...courseHandlers, ...botHandlers],
    concurrency,
    locate,
    leaseMs: config.leaseMs,
    onOutcome,
  });

  // An SDK is loaded only for a platform that is set up.
  const chat: Record<string, ChatIntegration<RequestHandler>> = {};
  if (config.slack)
    chat.slack = await (await import('../../adapters/slack/slack.js')).createSlack(config.slack, services);
  if (config.teams)
    chat.teams = await (await import('../../adapters/teams/teams.js')).createTeams(config.teams, services);
  chat.web = await createWeb(context, { ...services, marks });
  context.chat = Object.fromEntries(Object.entries(chat).map(([name, { platform }]) => [name, platform]));
  const email = config.email && (await import('../../adapters/email/email.js')).createEmail(config.email, services);
  context.mail = email?.mailer;
  return { context, runner, integrations: [lms.integration, ...(email ? [email] : []), ...Object.values(chat)] };
}
