import type { RequestHandler } from 'express';
import { describeError } from '../../src/jobs/attempt.js';
import type { ChatPlatform } from '../../src/ports/chat.js';
import type { ChatIntegration, ChatServices } from '../../src/ports/integration.js';
import { clientOptions, createApi } from './api.js';
import { createChannels } from './channels.js';
import { createDirectory } from './directory.js';
import { checkSlack } from './doctor.js';
import { download } from './download.js';
import { listen } from './inbound.js';
import { createMessages } from './messages.js';
import { intervalMs } from './pacing.js';
import { sdkLogger } from './sdk-logger.js';
import type { SlackSettings } from './settings.js';
import { StoringApp } from './storing-app.js';
import { httpTransport, socketTransport } from './transports.js';

export async function createSlack(
  settings: SlackSettings,
  services: ChatServices,
): Promise<ChatIntegration<RequestHandler>> {
  const { log } = services;
  const api = createApi(settings, services);
  const messages = createMessages(api);
  const stopping = new AbortController();
  const transport =
    settings.transport.kind === 'http'
      ? httpTransport(settings.transport.signingSecret, log)
      : socketTransport(settings.transport.appToken, clientOptions(settings, services), log);

  const app = new StoringApp({
    receiver: transport.receiver,
    logger: sdkLogger(log),
    clientOptions: clientOptions(settings, services),
    convoStore: false,
    // Given a token instead, Bolt would call Slack from its constructor, and remember a failure for good.
    async authorize() {
      const { bot_id, user_id } = await api.installation();
      return { botId: bot_id, botUserId: user_id };
    },
  });
  // Bolt's own handler would log the error's message, which can quote a student.
  app.error((error) => Promise.reject(error.original ?? error));
  listen(app, api, messages, services, settings);

  const platform: ChatPlatform = {
    pace: {
      secondsPerMessage: intervalMs('chat.postMessage', settings.rateFactor) / 1000,
      secondsPerRoom: intervalMs('conversations.create', settings.rateFactor) / 1000,
    },
    needsPlace: false,
    async send({ space, userId }, message, options) {
      await api.installationIn(space);
      await messages.toUser(userId, message, options);
    },
    ...createDirectory(api, services.now, stopping.signal),
    download: ({ fileId = '' }) => download(api, settings, services.http, fileId),
    rooms: createChannels(api, messages),
  };

  return {
    platform,
    handler: transport.handler,
    /** The pages and the other platforms work without Slack, so an outage or a revoked token does not stop the server. */
    async start() {
      const identified = api
        .installation()
        .catch((error: unknown) =>
          log.warn(describeError(error), 'the Slack token did not work: run formteams doctor'),
        );
      await Promise.all([identified, transport.start()]);
    },
    async stop() {
      stopping.abort();
      await app.drain();
      await transport.stop();
    },
    check: () => checkSlack(api, settings, services),
  };
}
