// What the roster service and the grade service share: tokens, and where those may go.
import { originOf } from '../../src/course/lms/sites.js';
import { gradeScopes, rosterScope } from '../../src/course/lms/tool.js';
import { FormteamsError } from '../../src/errors.js';
import type { Registration } from '../../src/ports/lms.js';
import type { Http } from '../../src/ports/services.js';

export const scopesOf = { roster: rosterScope, grades: gradeScopes.join(' ') };

export type Service = keyof typeof scopesOf;

export interface ServiceSource {
  http: Http;
  registration: Registration;
  serviceToken(renew: boolean): Promise<string>;
}

export function requireKnownSite({ siteUrls }: Registration, url: string, what: 'roster' | 'gradebook'): void {
  if (siteUrls.map(originOf).includes(originOf(url))) return;
  throw new FormteamsError(
    'refused',
    `This course's ${what} is at ${originOf(url)}, which is not a registered address of its LMS. The owner of this server can register that address with the same client id.`,
  );
}

/** Calls the host of `address` and no other, with a token that is renewed once if the LMS turns it down. */
export function serviceAt(source: ServiceSource, address: string, sender: string): ReturnType<Http> {
  const call = source.http(address);
  return async (url, request = {}) => {
    async function ask(renew: boolean): Promise<Response> {
      const authorization = `Bearer ${await source.serviceToken(renew)}`;
      return call(url, { ...request, headers: { ...request.headers, authorization } });
    }
    let response = await ask(false);
    if (response.status === 401) response = await ask(true);
    if (response.status === 403 && /rate limit exceeded/i.test(await response.clone().text()))
      throw new FormteamsError('unavailable', `${sender} is limiting requests. Try again shortly.`);
    return response;
  };
}
