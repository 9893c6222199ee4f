import { FormteamsError } from '../../errors.js';
import { defineCollection } from '../../ports/collection.js';
import type { Services } from '../../ports/integration.js';
import type { Credential, LmsLink, Registration, Registry } from '../../ports/lms.js';
import { registrationIdOf } from './ids.js';
import { originOf } from './sites.js';

const registrations = defineCollection<Registration>('lms-registrations', ({ id }) => ({ id }));

const credentialId = (registrationId: string, siteUrl: string): string => `${registrationId}:${siteUrl}`;

const credentials = defineCollection<{ registrationId: string; siteUrl: string; sealed: string }>(
  'lms-credentials',
  ({ registrationId, siteUrl }) => ({ id: credentialId(registrationId, siteUrl), tag: registrationId }),
);

/** What the environment sets. It is never stored, and comes before what is. */
export interface Presets {
  registrations: Registration[];
  credentials: Credential[];
}

const withSites = (registration: Registration, more: string[]): Registration => ({
  ...registration,
  siteUrls: [...new Set([...registration.siteUrls, ...more])],
});

/** The stored copy of a registration from the settings only holds its further sites, and ends with those settings. */
const standing = (stored: Registration | null): Registration | null => (stored?.source === 'settings' ? null : stored);

const setInSettings = (what: string): FormteamsError =>
  new FormteamsError('conflict', `${what} comes from the server's settings. Change it there, and restart.`);

export function createRegistry({ store, secrets }: Pick<Services, 'store' | 'secrets'>, presets: Presets): Registry {
  const preset = (id: string): Registration | undefined => presets.registrations.find((known) => known.id === id);
  const presetCredentials = ({ product, siteUrls }: Registration): Credential[] =>
    presets.credentials.filter((credential) => credential.product === product && siteUrls.includes(credential.siteUrl));

  async function get(id: string): Promise<Registration | null> {
    const [fixed, stored] = [preset(id), await registrations.get(store, id)];
    return fixed ? withSites(fixed, stored?.siteUrls ?? []) : standing(stored);
  }

  function requireUnset(registration: Registration, siteUrl: string): void {
    if (presetCredentials(registration).some((credential) => credential.siteUrl === siteUrl))
      throw setInSettings(`The credential for ${siteUrl}`);
  }

  return {
    get,
    async list() {
      const ids = [...presets.registrations, ...(await registrations.find(store, {}))].map(({ id }) => id);
      return (await Promise.all([...new Set(ids)].map(get))).filter((found) => found !== null);
    },
    async add(added) {
      await registrations.update(store, added.id, (stored) => {
        const known = preset(added.id) ?? standing(stored) ?? added;
        if (known.keysUrl !== added.keysUrl) {
          throw new FormteamsError(
            'conflict',
            `Client id ${added.clientId} of ${added.issuer} is already registered with other addresses. The owner of this server can remove that registration first.`,
          );
        }
        return withSites(known, [...(stored?.siteUrls ?? []), ...added.siteUrls]);
      });
    },
    async remove(id) {
      if (preset(id)) throw setInSettings('That registration');
      await credentials.deleteAll(store, { tag: id });
      await registrations.delete(store, id);
    },
    async credentials(registration) {
      const fixed = presetCredentials(registration);
      const stored = (await credentials.find(store, { tag: registration.id }))
        .filter(({ siteUrl }) => !fixed.some((credential) => credential.siteUrl === siteUrl))
        .map(({ sealed }) => JSON.parse(secrets.open(sealed)) as Credential);
      return [
        ...fixed.map((credential) => ({ ...credential, fromSettings: true })),
        ...stored.map((credential) => ({ ...credential, fromSettings: false })),
      ];
    },
    async attach(registration, credential) {
      const { siteUrl } = credential;
      requireUnset(registration, siteUrl);
      await registrations.update(store, registration.id, (stored) => withSites(stored ?? registration, [siteUrl]));
      const sealed = secrets.seal(JSON.stringify(credential));
      await credentials.put(store, { registrationId: registration.id, siteUrl, sealed });
    },
    async detach(registration, siteUrl) {
      requireUnset(registration, siteUrl);
      await credentials.delete(store, credentialId(registration.id, siteUrl));
    },
  };
}

export async function registrationFor(registry: Registry, link: LmsLink): Promise<Registration> {
  const registration = await registry.get(registrationIdOf(link));
  if (registration) return registration;
  throw new FormteamsError(
    'refused',
    "This course's LMS is no longer registered with this server. Ask the server's owner to register it again.",
  );
}

/**
 * Course 2 exists at every school, and one Canvas key can span schools. So a Canvas credential serves only the courses
 * whose signed roster address is on its own host.
 */
export async function credentialFor(registry: Registry, link: LmsLink): Promise<Credential | null> {
  const registration = await registry.get(registrationIdOf(link));
  if (!registration || link.restCourseId === null) return null;
  const site = link.product === 'moodle' ? link.issuer : link.membershipsUrl && originOf(link.membershipsUrl);
  return (await registry.credentials(registration)).find(({ siteUrl }) => siteUrl === site) ?? null;
}
