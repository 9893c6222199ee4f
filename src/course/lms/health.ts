import { messageOf } from '../../errors.js';
import type { Check } from '../../ports/integration.js';
import type { LmsLink, Registration } from '../../ports/lms.js';
import type { Context } from '../context.js';
import { advice, whyNoGradeService } from './advice.js';
import { checkCredential } from './credential-checks.js';
import { readLms } from './reading.js';
import type { Presets } from './registry.js';
import { coursesFrom } from './setup.js';
import { isSafeAddress } from './sites.js';
import { customFieldsFor } from './tool.js';

type TryRegistration = (registration: Registration) => Promise<void>;

async function checked(name: string, work: () => Promise<Omit<Check, 'name'>>): Promise<Check> {
  return { ...(await work().catch((error: unknown) => ({ ok: false, detail: messageOf(error) }))), name };
}

const gains: Record<string, string> = {
  context_history: 'carry settings over to a copied course',
  canvas_permissions: "follow Canvas's permissions on grades, and let admins in",
  canvas_section_restricted: 'keep staff to their own sections',
};

/** A tool that lacks these fields also lacks deep linking, which came with them and which no launch reveals. */
function toolUpgrades({ product, customFields = [] }: LmsLink): string[] {
  const missing = Object.entries(customFieldsFor[product]).filter(
    ([name]) => name in gains && !customFields.includes(name),
  );
  if (missing.length === 0) return [];
  const linking =
    product === 'canvas' ? 'add the Assignment Selection and Link Selection placements' : 'turn on Deep Linking';
  return [
    "The latest launch by its staff lacked some of the tool's settings.",
    ...missing.map(([name, value]) => `To ${gains[name]}, add the custom parameter ${name}=${value}.`),
    `To let an activity open one team set, ${linking}.`,
  ];
}

/** Missing permissions mostly show only in a real course, so the newest one is read. Nothing is stored. */
async function checkCourses(context: Context, registration: Registration): Promise<Check[]> {
  const inUse = (await coursesFrom(context, registration.id)).filter(({ nextSyncAt }) => nextSyncAt !== null);
  const [newest, ...others] = inUse.sort((a, b) => b.createdAt - a.createdAt);
  const link = newest?.lms;
  if (!link) return [];
  const read = await checked(`Course "${newest.title}"`, async () => {
    const { people, warnings, failure } = await readLms(context, newest, link);
    const gaps = [
      failure?.message ?? [],
      warnings,
      toolUpgrades(link),
      link.lineItemsUrl ? [] : whyNoGradeService(link),
    ];
    const detail = [`Its roster lists ${people.length} people.`, ...gaps.flat()].join(' ');
    return { ok: failure === null && people.length > 0, detail };
  });
  const failing = others.flatMap(({ title, sync }) =>
    sync?.error ? [{ name: `Course "${title}"`, ok: false, detail: `Its last sync failed. ${sync.error}` }] : [],
  );
  return [read, ...failing];
}

async function checkRegistration(
  context: Context,
  registration: Registration,
  tryIt: TryRegistration,
): Promise<Check[]> {
  const { product, siteUrls, clientId } = registration;
  const checks = [
    await checked(`${advice[product].name} at ${siteUrls.join(', ')} (client id ${clientId})`, async () => {
      await tryIt(registration);
      return { ok: true, detail: 'It serves its keys, and lets formteams read rosters.' };
    }),
  ];
  for (const credential of await context.lms.registry.credentials(registration))
    checks.push(await checked(`API access to ${credential.siteUrl}`, () => checkCredential(context, credential)));
  return [...checks, ...(await checkCourses(context, registration))];
}

/** The lines of `formteams doctor` for every registered LMS. */
export async function checkLms(context: Context, presets: Presets, tryRegistration: TryRegistration): Promise<Check[]> {
  const registrations = await context.lms.registry.list();
  const checks: Check[] = [];
  if (registrations.length > 0 && !isSafeAddress(context.publicUrl)) {
    const detail = 'A launch needs a secure cookie. Serve formteams over https, and set PUBLIC_URL to that address.';
    checks.push({ name: 'LTI', ok: false, detail });
  }
  for (const { siteUrl } of presets.credentials) {
    if (registrations.some(({ siteUrls }) => siteUrls.includes(siteUrl))) continue;
    const detail = "It has a credential but is not registered. Set its client id, or use a link from the owner's page.";
    checks.push({ name: siteUrl, ok: false, detail });
  }
  for (const registration of registrations)
    checks.push(...(await checkRegistration(context, registration, tryRegistration)));
  return checks;
}
