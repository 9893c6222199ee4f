import { fileURLToPath } from 'node:url';
import express, { type RequestHandler } from 'express';
import helmet from 'helmet';
import type { Context } from '../../src/course/context.js';
import { describeError } from '../../src/jobs/attempt.js';
import type { ChatIntegration } from '../../src/ports/integration.js';
import { createApi } from './api.js';
import { dropExpiredAttachments } from './attachments.js';
import { limitByPerson } from './limits/by-person.js';
import { packageFile } from './package-file.js';
import { webPlatform } from './platform.js';
import { routes } from './routes/all.js';
import type { WebServices } from './services.js';
import { shortLinks } from './short-links.js';

const headers = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    // Any LMS may frame the page. It is the launch that lets someone in, and no cookie follows them into a frame.
    directives: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: ["'self'"],
      imgSrc: ["'self'"],
      connectSrc: ["'self'"],
      baseUri: ["'none'"],
      formAction: ["'none'"],
      requireTrustedTypesFor: ["'script'"],
    },
  },
  xFrameOptions: false,
  // "Open in a new window" hands the session to that window, which needs to reach its opener.
  crossOriginOpenerPolicy: false,
  crossOriginResourcePolicy: false,
  strictTransportSecurity: { includeSubDomains: false },
});

const sweepMs = 600_000;

/** The pages, their API, and the conversation for those who have no chat platform. */
export async function createWeb(
  context: Context,
  services: WebServices,
  limitPerson = limitByPerson(context),
): Promise<ChatIntegration<RequestHandler>> {
  const handler = express
    .Router()
    .use(headers)
    .use('/api', createApi(context, services, routes, limitPerson))
    .use(shortLinks(context))
    .use(express.static(fileURLToPath(packageFile('dist/public'))));
  let sweeping: NodeJS.Timeout | undefined;
  const sweep = (): Promise<void> =>
    dropExpiredAttachments(context).catch((error: unknown) => context.log.warn(describeError(error), 'sweep failed'));
  return {
    handler,
    platform: webPlatform(context),
    async start() {
      sweeping = setInterval(sweep, sweepMs).unref();
    },
    stop: async () => clearInterval(sweeping),
    check: async () => [],
  };
}
