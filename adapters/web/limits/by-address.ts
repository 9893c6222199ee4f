// A whole lecture hall may share an address with someone who floods the server. So an address is never shut out: a good
// link, session or signature always passes, and what cannot be told from a flood takes turns with it.
import type { Request, RequestHandler, Response } from 'express';
import { digest } from '../../../src/digest.js';
import { callerOf } from '../caller.js';
import { limitTo, type Rate, retryAfterMs } from './rate.js';

const usualRates = {
  /** Requests that anyone can make. An LMS launch is three of them. */
  open: { burst: 6000, perSecond: 100, mostWaiting: 5000 },
  /** One person's URL, again and again. It is stopped before it uses up what its address shares. */
  repeats: { burst: 60, perSecond: 1, mostWaiting: 0 },
  /** Links, codes and launches that did not work. */
  wrongLinks: { burst: 100, perSecond: 1, mostWaiting: 0 },
  /** Any other failure of someone unknown: no session, a bad signature, no such page. */
  strays: { burst: 2000, perSecond: 20, mostWaiting: 0 },
  /** Every 429, which slows a sender who ignores them. */
  refusals: { burst: 1000, perSecond: 200, mostWaiting: 1000 },
} satisfies Record<string, Rate>;

const openPath = /^\/(lti|join|stop|readyz|api\/(join|reminders)|slack\/(install|oauth_redirect))(\/|$)/i;
const personalUrl = /^\/(stop\/|api\/reminders\/|lti\/register\/|lti\/login\?.*login_hint=)/i;
const signInPath = /^\/api\/session\/?$/i;
const failures = new Set([400, 401, 403, 404, 413]);

const words = 'Too many requests are coming from your network. Wait a few seconds, then try again.';
const page = `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Wait a moment</title><main><h1>Wait a moment</h1><p>${words}</p></main>`;

const tooMany = (response: Response): Response => response.status(429).set('Retry-After', String(retryAfterMs / 1000));

function refuse({ path, method }: Request, response: Response): void {
  tooMany(response).set({ 'Cache-Control': 'no-store', 'Content-Security-Policy': "default-src 'none'" });
  if (/^\/api\//i.test(path)) {
    response.json({ error: { code: 'refused', message: words } });
    return;
  }
  // A browser then asks again by itself, and a hall's browsers not all at once.
  if (method === 'GET') response.set('Refresh', String(Math.round((retryAfterMs / 1000) * (1 + Math.random()))));
  response.type('html').send(page);
}

const known = new WeakSet<Response>();

/** Its caller is counted by person, so a failure is not held against their address. */
export const markKnown = (response: Response): void => void known.add(response);

/** Holds back a failure's reply until `judge` is done. It wraps `end`, since the SDKs answer their own routes. */
function beforeFailing(response: Response, judge: () => Promise<unknown>): void {
  const { end } = response;
  response.end = (...args: unknown[]): Response => {
    response.end = end;
    const send = (): Response => Reflect.apply(end, response, args);
    if (response.headersSent || response.statusCode < 400) return send();
    judge()
      .then(send)
      .catch(() => response.destroy());
    return response;
  };
}

/** Goes before every route. Addresses are held in memory only, and each replica counts for itself. */
export function limitByAddress(changes: Partial<typeof usualRates> = {}): RequestHandler {
  const rates = { ...usualRates, ...changes };
  const [open, repeats, refusals] = [limitTo(rates.open), limitTo(rates.repeats), limitTo(rates.refusals)];
  const [wrongLinks, strays] = [limitTo(rates.wrongLinks), limitTo(rates.strays)];

  return async (request, response, next) => {
    const { path, url, method } = request;
    const isOpen = openPath.test(path);
    const isLink = isOpen || (method === 'POST' && signInPath.test(path));
    const caller = callerOf(request);
    beforeFailing(response, async () => {
      const counts = failures.has(response.statusCode) && !known.has(response);
      // The body stays, so that someone whose link has simply expired is still told so.
      if (counts && !(await (isLink ? wrongLinks : strays)(caller, response))) tooMany(response);
      if (response.statusCode === 429) await refusals(caller, response);
    });
    const isRepeat = personalUrl.test(url) && !(await repeats(digest([caller, url]), response));
    if (isRepeat || (isOpen && !(await open(caller, response)))) refuse(request, response);
    else next();
  };
}
