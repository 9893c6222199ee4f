import { z } from 'zod';
import { advice } from '../../src/course/lms/advice.js';
import { allPages, parseReply, statusError, unescapedHtml } from '../../src/course/lms/replies.js';
import { FormteamsError, hasCode } from '../../src/errors.js';
import type { LmsLink, LmsPerson, LmsProduct } from '../../src/ports/lms.js';
import { customFields, optionalText, personalFields, personOf } from './people.js';
import { requireKnownSite, type ServiceSource, serviceAt } from './service.js';

const customClaim = 'https://purl.imsglobal.org/spec/lti/claim/custom';

const member = personalFields.extend({
  user_id: z.union([z.string().min(1), z.number()]).transform(String),
  status: z.string().default('Active'),
  roles: z.array(z.string()),
  lis_person_sourcedid: optionalText,
  ext_user_username: optionalText,
  message: z.array(z.object({ [customClaim]: customFields })).nullish(),
});

const page = z.object({ members: z.array(member) });

function personFrom(listed: z.infer<typeof member>, product: LmsProduct): LmsPerson {
  const { user_id: subject, lis_person_sourcedid: sisId, ext_user_username: login } = listed;
  const person = personOf({ ...listed, subject, sisId, login, custom: listed.message?.[0]?.[customClaim] }, product);
  return product === 'moodle' ? { ...person, name: person.name && unescapedHtml(person.name) } : person;
}

// ltijs's own reader sends the token to whatever host a next link names, and takes a long Link header for the last page.
async function readPages(source: ServiceSource, address: string, rlid: string | null): Promise<LmsPerson[]> {
  const { product } = source.registration;
  const { name, shareRoster } = advice[product];
  const sender = `${name}'s roster service`;
  const call = serviceAt(source, address, sender);
  const accept = 'application/vnd.ims.lti-nrps.v2.membershipcontainer+json';

  async function get(url: string): Promise<Response> {
    const response = await call(url, { headers: { accept }, timeoutMs: 120_000 });
    if (response.ok) return response;
    if (![400, 401, 403, 404].includes(response.status)) throw statusError(response, sender);
    throw new FormteamsError(
      'refused',
      `${sender} refused with status ${response.status}. Check that the course is open and still has the tool. ${shareRoster}`,
    );
  }

  const first = new URL(address);
  if (rlid !== null) first.searchParams.set('rlid', rlid);
  const members = await allPages(first.href, get, (body) => parseReply(page, body, sender).members);
  return members.filter(({ status }) => status === 'Active').map((listed) => personFrom(listed, product));
}

/**
 * Where Moodle leaves privacy to the teacher, names and addresses come only with the activity's id. That list omits anyone
 * to whom the activity is restricted, so it only fills in the full one.
 */
async function withActivityDetails(people: LmsPerson[], read: () => Promise<LmsPerson[]>): Promise<LmsPerson[]> {
  if (people.some(({ name }) => name !== null) && people.some(({ email }) => email !== null)) return people;
  const shared = await read().catch((error: unknown) => {
    if (hasCode(error, 'refused')) return [];
    throw error;
  });
  const bySubject = new Map(shared.map((person) => [person.subject, person]));
  return people.map((person) => bySubject.get(person.subject) ?? person);
}

function addressOf({ registration }: ServiceSource, { membershipsUrl, product }: LmsLink): string {
  if (membershipsUrl === null) throw new FormteamsError('refused', advice[product].shareRoster);
  requireKnownSite(registration, membershipsUrl, 'roster');
  return membershipsUrl;
}

export const readAudience = (source: ServiceSource, link: LmsLink, resourceLinkId: string): Promise<LmsPerson[]> =>
  readPages(source, addressOf(source, link), resourceLinkId);

export async function readRoster(source: ServiceSource, link: LmsLink): Promise<LmsPerson[]> {
  const { resourceLinkId, product } = link;
  const url = addressOf(source, link);
  // Canvas adds custom fields only with a link's id. The course's own id serves as one that leaves nobody out.
  if (product === 'canvas') return readPages(source, url, link.contextId);
  const people = await readPages(source, url, null);
  if (product !== 'moodle' || resourceLinkId === null) return people;
  return withActivityDetails(people, () => readPages(source, url, resourceLinkId));
}
