import { promisify } from 'node:util';
import express, { type Request, type Response, type Router } from 'express';
import type { z } from 'zod';
import type { Context } from '../../src/course/context.js';
import { type ErrorCode, FormteamsError } from '../../src/errors.js';
import { describeError } from '../../src/jobs/attempt.js';
import { callerOf } from './caller.js';
import type { LimitPerson } from './limits/by-person.js';
import { type Call, parsedBody, type Route } from './route.js';
import type { WebServices } from './services.js';
import { NotSignedIn } from './sessions.js';

const statuses: Record<ErrorCode, number> = {
  'bad-input': 400,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'wrong-state': 409,
  'too-large': 413,
  'contradictory-rules': 422,
  // Not 502, whose body a proxy may replace with its own.
  refused: 424,
  unavailable: 503,
};

const usualBodyBytes = 256 * 1024;

async function readBody<T>(request: Request, response: Response, schema: z.ZodType<T>, limit: number): Promise<T> {
  await promisify(express.json({ limit, inflate: false, type: () => true }))(request, response).catch(
    (cause: { type?: string }) => {
      throw cause.type === 'entity.too.large'
        ? new FormteamsError('too-large', 'That is too much to send at once. Send less, or smaller files.', { cause })
        : new FormteamsError('bad-input', 'The body of the request must be a JSON object.', { cause });
    },
  );
  return parsedBody(schema, request.body);
}

function callOf(
  context: Context,
  services: WebServices,
  limitPerson: LimitPerson,
  request: Request,
  response: Response,
): Call {
  // Some routes ask twice who is calling.
  let counted: Promise<void> | undefined;
  return {
    context,
    services,
    token: request.get('authorization')?.match(/^Bearer ([\w-]{1,100})$/)?.[1] ?? null,
    caller: callerOf(request),
    limit(principal) {
      counted ??= limitPerson(principal, request, response);
      return counted;
    },
    param(name) {
      const value = request.params[name] ?? request.query[name];
      return typeof value === 'string' ? value : '';
    },
    body: (schema, maxBytes = usualBodyBytes) => readBody(request, response, schema, maxBytes),
  };
}

function refuse(response: Response, error: FormteamsError): void {
  const signedOut = error instanceof NotSignedIn;
  if (signedOut) response.set('WWW-Authenticate', 'Bearer');
  const waitMs = error.code === 'refused' ? error.retryAfterMs : undefined;
  if (waitMs) response.set('Retry-After', String(Math.ceil(waitMs / 1000)));
  response
    .status(signedOut ? 401 : waitMs ? 429 : statuses[error.code])
    .json({ error: { code: error.code, message: error.message } });
}

/** Every reply is JSON, and every failure is `{ error: { code, message } }`. */
export function createApi(
  context: Context,
  services: WebServices,
  routes: readonly Route[],
  limitPerson: LimitPerson,
): Router {
  const api = express.Router();
  api.use((_request, response, next) => {
    response.set('Cache-Control', 'no-store');
    next();
  });
  for (const { method, path, handle } of routes) {
    api[method.toLowerCase() as Lowercase<Route['method']>](path, async (request, response) => {
      try {
        response.json((await handle(callOf(context, services, limitPerson, request, response))) ?? {});
      } catch (error) {
        if (error instanceof FormteamsError) return refuse(response, error);
        context.log.error({ ...describeError(error), route: `${method} ${path}` }, 'request failed');
        const message = 'Something went wrong on the server. Try again, and tell its owner if it happens twice.';
        response.status(500).json({ error: { code: 'unavailable', message } });
      }
    });
  }
  return api;
}
