import express, { type Request, type RequestHandler, type Response } from 'express';
import { z } from 'zod';
import { rosterConnection } from '../../src/course/lms/connections.js';
import { registrationFor } from '../../src/course/lms/registry.js';
import { FormteamsError } from '../../src/errors.js';
import { describeError } from '../../src/jobs/attempt.js';
import { overConnection } from '../../src/jobs/connections.js';
import type { Services } from '../../src/ports/integration.js';
import type { Launch, Lms, LmsLink, Registration, Registry } from '../../src/ports/lms.js';
import { answerPage, asksForLink, choicePage, type LinkHost } from './deep-link.js';
import { gradeServiceOf } from './grades.js';
import { readLaunch } from './launch.js';
import { admitLogin } from './login.js';
import { endRegistration, errorPage, rejectionPage, sendPage } from './pages.js';
import { storeLogin } from './platform-storage.js';
import type { Protocol } from './provider.js';
import { acceptOffer, readOffer } from './register.js';
import { readAudience, readRoster } from './roster.js';
import type { Service, ServiceSource } from './service.js';

/** What the routes ask of the rest of the server. An error's message is shown as a page. */
export interface LtiHost extends LinkHost {
  registry: Registry;
  /** Gives the address at which the person goes on. */
  launched(launch: Launch): Promise<string>;
  /** Whether a registration link is good. `spend` uses it up. */
  admitsRegistration(token: string, spend: boolean): Promise<boolean>;
  /** The query with which Canvas sends a teacher back from its consent page. Gives an address to go on to, if any. */
  consented(query: unknown): Promise<string | null>;
}

export interface Lti extends Pick<Lms, 'roster' | 'audience' | 'gradeService'> {
  handler: RequestHandler;
  /** Throws unless the LMS serves its keys and accepts ours. */
  tryRegistration(registration: Registration): Promise<void>;
}

const registrationQuery = z.object({ openid_configuration: z.string(), registration_token: z.string().optional() });

async function register(services: Services, host: LtiHost, request: Request, response: Response): Promise<void> {
  async function requireLink(spend: boolean): Promise<void> {
    if (await host.admitsRegistration(String(request.params.token ?? ''), spend)) return;
    const message =
      "Registering needs a link that has not been used or expired. Ask this server's owner for a new one.";
    throw new FormteamsError('forbidden', message);
  }

  await requireLink(false);
  const query = registrationQuery.safeParse(request.query).data;
  if (!query) {
    const text =
      'Paste this address into your LMS. In Moodle: Manage tools, Add LTI Advantage. In Canvas: Developer Keys, LTI Registration.';
    sendPage(response, { title: 'Register formteams', text });
    return;
  }
  const offer = await readOffer(services, query.openid_configuration, query.registration_token);
  await requireLink(true);
  const registration = await acceptOffer(services, offer);
  await host.registry.add(registration);
  services.log.info({ registration: registration.id, product: registration.product }, 'registered an LMS');
  const text = 'Now turn the tool on in your LMS.';
  sendPage(response, { title: 'formteams is registered', text, script: endRegistration });
}

/** Serves /lti. ltijs is loaded when it is first needed, which on a server with no LMS is never. */
export function createLti(services: Services, host: LtiHost): Lti {
  const { registry } = host;
  const { log, http, publicUrl } = services;

  function fail(response: Response, error: unknown): void {
    log[error instanceof FormteamsError ? 'info' : 'error'](describeError(error), 'an LTI request was not served');
    sendPage(response, errorPage(error));
  }

  async function answerLaunch(token: unknown, response: Response): Promise<void> {
    const launch = await readLaunch(token, registry);
    if (asksForLink(token)) sendPage(response, await choicePage(services, host, token, launch));
    else response.redirect(303, await host.launched(launch));
  }

  async function load(): Promise<Protocol> {
    return (await import('./provider.js')).createProtocol(services, registry, {
      verified(token, response) {
        answerLaunch(token, response).catch((error: unknown) => fail(response, error));
      },
      rejected(code, response) {
        log.warn({ code: /^[A-Z_]+$/.test(code) ? code : 'other' }, 'a launch was rejected');
        sendPage(response, rejectionPage(code));
      },
    });
  }

  let loading: Promise<Protocol> | undefined;
  function protocol(): Promise<Protocol> {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  }

  const route =
    (serve: (...args: Parameters<RequestHandler>) => Promise<unknown>): RequestHandler =>
    async (request, response, next) => {
      response.set({ 'Cache-Control': 'no-store', 'Referrer-Policy': 'no-referrer' });
      await serve(request, response, next).catch((error: unknown) => fail(response, error));
    };

  async function passToLtijs(query: object, ...[request, response, next]: Parameters<RequestHandler>): Promise<void> {
    // ltijs runs on Express 4, which expects the query as a plain property.
    Object.defineProperty(request, 'query', { value: query, writable: true });
    (await protocol()).handler(request, response, next);
  }

  const viaLtijs = route((...args) => passToLtijs({}, ...args));
  const login = route(async (request, response, next) => {
    const admitted = await admitLogin(request, response, registry, publicUrl);
    if (!admitted) return;
    const { query, registration, storageTarget: target, again } = admitted;
    // ltijs ends a login with a cookie and a redirect, and has no hook before them.
    if (target) {
      Object.assign(response, {
        cookie: () => response,
        redirect: (authUrl: string) => storeLogin(services, response, { registration, target }, { authUrl, again }),
      });
    }
    await passToLtijs(query, request, response, next);
  });
  const linkChosen = route(async (request, response) =>
    sendPage(response, await answerPage(services, host, await protocol(), request.body)),
  );
  const consented = route(async (request, response) => {
    const url = await host.consented(request.query);
    if (url) response.redirect(303, url);
    else
      sendPage(response, { title: 'Canvas is connected', text: 'You can close this window and return to formteams.' });
  });

  const routes = express.Router({ strict: true, caseSensitive: true });
  routes.get('/login', login).post('/login', express.urlencoded({ extended: false }), login);
  routes.all('/launch', viaLtijs).get('/keys', viaLtijs);
  routes.get(
    '/register{/:token}',
    route((request, response) => register(services, host, request, response)),
  );
  routes.post('/link', express.urlencoded({ extended: false }), linkChosen);
  routes.get('/canvas/callback', consented);

  async function sourceFor(link: LmsLink, service: Service): Promise<ServiceSource> {
    const registration = await registrationFor(registry, link);
    const { serviceToken } = await protocol();
    return {
      http,
      registration,
      serviceToken: (renew) =>
        overConnection(services, rosterConnection(registration), () => serviceToken(registration, service, renew)),
    };
  }

  return {
    handler: express.Router().use('/lti', routes),
    roster: async (link) => readRoster(await sourceFor(link, 'roster'), link),
    audience: async (link, resourceLinkId) => readAudience(await sourceFor(link, 'roster'), link, resourceLinkId),
    gradeService: async (link) => gradeServiceOf(await sourceFor(link, 'grades'), link),
    async tryRegistration(registration) {
      await (await import('./outbound.js')).fetchKeys(http, registration.keysUrl);
      await (await protocol()).serviceToken(registration, 'roster', true);
    },
  };
}
