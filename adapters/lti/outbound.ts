import client from 'ltijs/dist/Utils/Http.js';
import { z } from 'zod';
import { advice } from '../../src/course/lms/advice.js';
import { jsonOf, parseReply, statusError } from '../../src/course/lms/replies.js';
import { CredentialsRefused, FormteamsError } from '../../src/errors.js';
import type { LmsProduct } from '../../src/ports/lms.js';
import type { Http } from '../../src/ports/services.js';
import { type Service, scopesOf } from './service.js';

const limits = { timeoutMs: 15_000, maxBytes: 2 ** 20 };

const keySet = z.object({ keys: z.array(z.looseObject({})).min(1) });
const grant = z.object({ access_token: z.string(), token_type: z.string(), expires_in: z.number().default(3600) });
const refusal = z.object({ error: z.string(), error_description: z.string().nullish() });

export type KeySet = z.infer<typeof keySet>;

export async function fetchKeys(http: Http, url: string): Promise<KeySet> {
  const sender = `The key set at ${url}`;
  const response = await http(url)(url, limits);
  if (!response.ok) throw statusError(response, sender);
  return parseReply(keySet, await jsonOf(response), sender);
}

const reachable = "and that the LMS's server can fetch /lti/keys from this one.";

const tokenFixes: Record<LmsProduct, string> = {
  moodle: `Check the client id, that the tool is active, ${reachable} By default Moodle refuses private addresses and any port but 80 and 443: see its HTTP security settings.`,
  canvas: `Check the client id, that the LTI key is turned on, ${reachable}`,
  other: `Check the client id, that the tool is active, ${reachable}`,
};

/** Adds to a refused token request what to do about it in this LMS. */
export function withTokenFix(error: unknown, product: LmsProduct, service: Service): unknown {
  const cause = error instanceof FormteamsError && refusal.safeParse(error.cause).data;
  if (!cause) return error;
  if (cause.error !== 'invalid_scope')
    return new CredentialsRefused(`${error.message} ${tokenFixes[product]}`, { code: 'refused' });
  const rosterFix = 'Its admin can turn on Names and Role Provisioning (the roster service) for this tool.';
  const fix = service === 'roster' ? rosterFix : advice[product].takeMarks;
  return new FormteamsError('refused', `${error.message} ${fix}`);
}

async function fetchToken(http: Http, url: string, form: Record<string, string>): Promise<unknown> {
  const { host } = new URL(url);
  const response = await http(url)(url, { ...limits, method: 'POST', body: new URLSearchParams(form) });
  const body = await jsonOf(response);
  if (response.ok) return parseReply(grant, body, host);
  if (![400, 401, 404].includes(response.status)) throw statusError(response, host);
  const cause = refusal.safeParse(body).data ?? { error: `status ${response.status}` };
  const said = [cause.error, cause.error_description].filter(Boolean).join(': ').slice(0, 300);
  const deed = form.scope === scopesOf.roster ? 'read rosters' : 'write to its gradebook';
  throw new FormteamsError('refused', `${host} would not let formteams ${deed} (${said}).`, { cause });
}

/**
 * ltijs's own client has no time-out and follows redirects, and there is no option for either. It is used here for two
 * calls, a platform's keys and a service token, which this sends through ours.
 */
export function routeCallsThrough(http: Http, keysAt: (url: string) => Promise<KeySet>): void {
  client.get = (url) => ({ json: () => keysAt(url) });
  client.post = (url, { form }) => ({ json: () => fetchToken(http, url, form) });
}
