import type { Request, Response } from 'express';
import { z } from 'zod';
import { toolUrls } from '../../src/course/lms/tool.js';
import { FormteamsError } from '../../src/errors.js';
import type { Registry } from '../../src/ports/lms.js';
import { sendPage } from './pages.js';

/** What a cookie needs to survive in another site's frame when third-party cookies are blocked. */
export const frameCookie = {
  secure: true,
  httpOnly: true,
  sameSite: 'none',
  partitioned: true,
  path: '/lti',
  maxAge: 5 * 60_000,
} as const;

const probeName = 'formteams-probe';

const value = z.string().min(1).max(6000);

const loginRequest = z.object({
  iss: value,
  login_hint: value,
  client_id: value.optional(),
  lti_message_hint: value.optional(),
  lti_deployment_id: value.optional(),
});

async function clientIdFor(registry: Registry, { iss, client_id }: z.infer<typeof loginRequest>): Promise<string> {
  const [only, another] = (await registry.list()).filter(
    ({ issuer, clientId }) => issuer === iss && (client_id ?? clientId) === clientId,
  );
  if (only && !another) return only.clientId;
  throw new FormteamsError(
    'forbidden',
    `This LMS is not registered with this formteams server. Ask the server's owner to register ${iss.slice(0, 200)} with the client id ${client_id?.slice(0, 200) ?? 'of this tool'}.`,
  );
}

function offerWindow(request: Request, response: Response, url: string): void {
  if (request.get('sec-fetch-dest') === 'document') {
    const text =
      'Signing in needs a cookie for a moment. Allow cookies for this site, then open it from your course again.';
    sendPage(response, { status: 400, title: 'Cookies are blocked', text });
    return;
  }
  sendPage(response, {
    title: 'Open formteams in a new window',
    text: 'Your browser does not let formteams sign you in inside this page.',
    link: { label: 'Open in a new window', url },
  });
}

/**
 * Gives the login to hand to ltijs, or null when it has answered the request itself. A Moodle launch works only once, so
 * whether cookies survive is tried first, while the same launch can still move to a window of its own.
 */
export async function admitLogin(
  request: Request,
  response: Response,
  registry: Registry,
  publicUrl: string,
): Promise<Record<string, string> | null> {
  const parsed = loginRequest.safeParse({ ...request.query, ...request.body });
  if (!parsed.success) throw new FormteamsError('bad-input', 'Open formteams from its link in your course.');
  const login = { ...parsed.data, client_id: await clientIdFor(registry, parsed.data) };
  const urls = toolUrls(publicUrl);
  const again = `${urls.login}?${new URLSearchParams(login)}`;

  if (request.query.probed === undefined || request.method !== 'GET')
    response.cookie(probeName, '1', frameCookie).redirect(303, `${again}&probed`);
  else if (!request.get('cookie')?.includes(`${probeName}=`)) offerWindow(request, response, again);
  // ltijs makes the target its redirect URI, which must be the registered one whatever address the activity holds.
  else return { ...login, target_link_uri: urls.launch };
  return null;
}
