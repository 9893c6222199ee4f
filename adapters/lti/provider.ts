import type { Request, RequestHandler, Response } from 'express';
import ltijs, { type Provider } from 'ltijs';
import type { Services } from '../../src/ports/integration.js';
import type { Registration, Registry } from '../../src/ports/lms.js';
import { frameCookie } from './login.js';
import { routeCallsThrough, withTokenFix } from './outbound.js';
import { cachePlatformKeys } from './platform-keys.js';
import { type LaunchForm, prepareLaunch } from './posted-launch.js';
import { type Service, scopesOf } from './service.js';
import { createStorage, forgetServiceToken } from './storage.js';
import { loadToolKey } from './tool-key.js';

export interface Protocol {
  /** Answers /login, /launch and /keys. */
  handler: RequestHandler;
  /** `renew` passes over the cached one. */
  serviceToken(registration: Registration, service: Service, renew: boolean): Promise<string>;
  /** The answer to a deep-linking request. */
  signLink(request: object, item: object): Promise<string>;
}

export interface LaunchOutcomes {
  verified(token: unknown, response: Response): void;
  /** `code` is ltijs's, or the error that the LMS posted. */
  rejected(code: string, response: Response): void;
}

// ltijs has no option for `Partitioned`, without which its state cookie is lost in the LMS's frame.
const partitionCookies: RequestHandler = (_request, response, next) => {
  const setCookie = response.cookie.bind(response);
  response.cookie = (name: string, value: string, options: object = {}) =>
    setCookie(name, value, { ...options, ...frameCookie, ...(value === '' && { maxAge: 0 }) });
  next();
};

function failureOf(request: Request, response: Response): string {
  const { error, error_description: description } = request.body as LaunchForm;
  if (error) return description ? `${error}: ${description}` : error;
  return String(response.locals.err?.details?.message);
}

export async function createProtocol(services: Services, registry: Registry, on: LaunchOutcomes): Promise<Protocol> {
  const keysAt = cachePlatformKeys(services);
  routeCallsThrough(services.http, keysAt);
  const key = await loadToolKey(services);
  // The export is a singleton. `deploy` is never called: it takes over SIGINT, and exits the process when it fails.
  const provider: Provider = new ltijs.Provider.constructor();
  provider.setup(
    key.cookieSecret,
    { plugin: createStorage(services, registry, key) },
    {
      appRoute: '/launch',
      loginRoute: '/login',
      keysetRoute: '/keys',
      ltiaas: true,
      cors: false,
      // The default of 10 s fails a phone on a slow network.
      tokenMaxAge: 120,
      serverAddon(app) {
        app.disable('x-powered-by');
        app.use(prepareLaunch(services, registry, keysAt));
        app.use(partitionCookies);
      },
    },
  );
  provider.onConnect((token, _request, response) => on.verified(token, response));
  provider.onDeepLinking((token, _request, response) => on.verified(token, response));
  provider.onInvalidToken((request, response) => on.rejected(failureOf(request, response), response));

  return {
    handler: provider.app,
    async serviceToken({ id, issuer, clientId, product }, service, renew) {
      const scopes = scopesOf[service];
      if (renew) await forgetServiceToken(services, id, scopes);
      const platform = await provider.getPlatform(issuer, clientId);
      if (!platform) throw new Error('The registration was removed during a call.');
      const granted = await platform.platformAccessToken(scopes).catch((error: unknown) => {
        throw withTokenFix(error, product, service);
      });
      return granted.access_token;
    },
    signLink: (request, item) => provider.DeepLinking.createDeepLinkingMessage(request, [item]),
  };
}
