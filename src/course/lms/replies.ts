import type { z } from 'zod';
import { FormteamsError } from '../../errors.js';

/** Undefined when the body is not JSON. */
export async function jsonOf(response: Response): Promise<unknown> {
  return response.json().catch(() => undefined);
}

export function parseReply<T>(schema: z.ZodType<T>, body: unknown, sender: string): T {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  // A maintenance page or a proxy's sign-in page also comes with status 200.
  throw new FormteamsError(
    'unavailable',
    `${sender} sent a reply that formteams cannot read. Check that the site is up and that its address is right.`,
    { cause: parsed.error },
  );
}

/** The error for a status that the caller has no words of its own for. */
export function statusError(response: Response, sender: string): FormteamsError {
  const { status } = response;
  if (status === 429) return new FormteamsError('unavailable', `${sender} is limiting requests. Try again shortly.`);
  if (status >= 500 || status === 408)
    return new FormteamsError('unavailable', `${sender} failed with status ${status}. Try again shortly.`);
  const fix = status < 400 ? 'It redirects, so register the address that it redirects to.' : 'Check its address.';
  return new FormteamsError('refused', `${sender} answered with status ${status}. ${fix}`);
}

const entities: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"' };

/** Moodle escapes names for HTML in some replies: people's in the roster, and those of groups and grade items. */
export const unescapedHtml = (text: string): string =>
  text.replace(/&(amp|lt|gt|quot);/g, (entity) => entities[entity] ?? entity);

function nextLink(header: string | null): string | null {
  for (const [, url, parameters] of (header ?? '').matchAll(/<([^>]*)>([^<]*)/g)) {
    if (/;\s*rel\s*=\s*"?next\b/i.test(parameters ?? '')) return url ?? null;
  }
  return null;
}

const maxPages = 5000;

/** Follows `Link: rel="next"` to the end. Any failure throws, so part of a list never passes for the whole. */
export async function allPages<T>(
  firstUrl: string,
  get: (url: string) => Promise<Response>,
  itemsOf: (body: unknown) => T[],
): Promise<T[]> {
  const seen = new Set<string>();
  const pages: T[][] = [];
  for (let url: string | null = firstUrl; url !== null; ) {
    if (seen.has(url) || seen.size >= maxPages)
      throw new FormteamsError('refused', `The pages of a list from ${new URL(url).host} never end. Tell its admin.`);
    seen.add(url);
    const response = await get(url);
    pages.push(itemsOf(await jsonOf(response)));
    const next = nextLink(response.headers.get('link'));
    url = next === null ? null : new URL(next, url).href;
  }
  return pages.flat();
}
