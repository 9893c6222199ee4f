import client from 'ltijs/dist/Utils/Http.js';
import { z } from 'zod';
import { jsonOf, parseReply, statusError } from '../../src/course/lms/replies.js';
import { FormteamsError } from '../../src/errors.js';
import type { Http } from '../../src/ports/services.js';

const limits = { timeoutMs: 15_000, maxBytes: 2 ** 20 };

const keySet = z.object({ keys: z.array(z.looseObject({})).min(1) });
const grant = z.object({ access_token: z.string(), token_type: z.string(), expires_in: z.number().default(3600) });
const refusal = z.object({ error: z.string() });

export async function fetchKeys(http: Http, url: string): Promise<z.infer<typeof keySet>> {
  const sender = `The key set at ${url}`;
  const response = await http(url)(url, limits);
  if (!response.ok) throw statusError(response, sender);
  return parseReply(keySet, await jsonOf(response), sender);
}

function tokenRefusal(host: string, error: string): FormteamsError {
  const fix =
    error === 'invalid_scope'
      ? 'Its admin can turn on Names and Role Provisioning (the roster service) for this tool.'
      : "Check the client id, that the tool is active, and that the LMS's server can fetch /lti/keys from this one. By default Moodle refuses private addresses and any port but 80 and 443: see its HTTP security settings.";
  return new FormteamsError('refused', `${host} would not let formteams read rosters (${error.slice(0, 100)}). ${fix}`);
}

async function fetchToken(http: Http, url: string, form: Record<string, string>): Promise<unknown> {
  const { host } = new URL(url);
  const response = await http(url)(url, { ...limits, method: 'POST', body: new URLSearchParams(form) });
  const body = await jsonOf(response);
  if (response.ok) return parseReply(grant, body, host);
  if (![400, 401, 404].includes(response.status)) throw statusError(response, host);
  throw tokenRefusal(host, refusal.safeParse(body).data?.error ?? `status ${response.status}`);
}

/**
 * ltijs's own client has no time-out and follows redirects, and there is no option for either. It is used here for two
 * calls, a platform's keys and a service token, which this sends through ours.
 */
export function routeCallsThrough(http: Http): void {
  client.get = (url) => ({ json: () => fetchKeys(http, url) });
  client.post = (url, { form }) => ({ json: () => fetchToken(http, url, form) });
}
