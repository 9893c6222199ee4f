// A bot cannot attach a file. It asks for consent, and Teams then gives it a place in the person's OneDrive.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { FormteamsError } from '../../src/errors.js';
import type { Message } from '../../src/ports/chat.js';
import { defineCollection } from '../../src/ports/collection.js';
import type { Store } from '../../src/ports/store.js';
import { type Activity, isPersonal } from './activity.js';
import { cardsOf, type Outgoing } from './cards.js';
import type { Teams } from './context.js';
import { callOneDrive } from './downloads.js';
import { wording } from './wording.js';

interface Offer {
  id: string;
  userId: string;
  /** The file in base64, sealed. Null once it is delivered. */
  sealed: string | null;
  expiresAt: number;
}

export const offers = defineCollection<Offer>('teams-file-offers', ({ id, expiresAt }) => ({ id, at: expiresAt }));

/** An export holds grades, so it waits no longer than this. */
const lifetimeMs = 3_600_000;

const answerSchema = z.object({
  context: z.object({ offer: z.string() }),
  uploadInfo: z
    .object({
      name: z.string(),
      uploadUrl: z.string(),
      contentUrl: z.string(),
      uniqueId: z.string(),
      fileType: z.string(),
    })
    .optional(),
});
type UploadInfo = NonNullable<z.infer<typeof answerSchema>['uploadInfo']>;

export async function offerFile(
  { store, secrets, now }: Teams,
  userId: string,
  key: string,
  { name, base64 }: NonNullable<Message['file']>,
): Promise<Outgoing> {
  const id = createHash('sha256').update(`${userId}:${key}`).digest('hex');
  await offers.put(store, { id, userId, sealed: secrets.seal(base64), expiresAt: now() + lifetimeMs });
  const content = {
    description: wording.fileOffer,
    sizeInBytes: Buffer.byteLength(base64, 'base64'),
    acceptContext: { offer: id },
    declineContext: { offer: id },
  };
  return {
    summary: name,
    attachments: [{ contentType: 'application/vnd.microsoft.teams.card.file.consent', name, content }],
  };
}

async function offerAnswered({ store, now }: Teams, activity: Activity): Promise<Offer | null> {
  const id = answerSchema.safeParse(activity.value).data?.context.offer;
  const offer = id ? await offers.get(store, id) : null;
  return offer && offer.userId === activity.from.aadObjectId && offer.expiresAt > now() ? offer : null;
}

async function upload(teams: Teams, { uploadUrl }: UploadInfo, bytes: Buffer): Promise<boolean> {
  try {
    const headers = { 'content-range': `bytes 0-${bytes.length - 1}/${bytes.length}` };
    return (await callOneDrive(teams, uploadUrl, { method: 'PUT', headers, body: bytes, timeoutMs: 10_000 })).ok;
  } catch (error) {
    if (error instanceof FormteamsError) return false;
    throw error;
  }
}

async function reply(
  { connector }: Teams,
  { serviceUrl, conversation }: Activity,
  messages: Outgoing[],
): Promise<void> {
  for (const message of messages) await connector.send(serviceUrl, conversation.id, message);
}

const saying = (text: string): Outgoing[] => cardsOf({ blocks: [{ kind: 'text', text }] });

export async function acceptOffer(teams: Teams, activity: Activity): Promise<void> {
  if (!isPersonal(activity)) return;
  const offer = await offerAnswered(teams, activity);
  const place = answerSchema.safeParse(activity.value).data?.uploadInfo;
  if (!offer || !place) return reply(teams, activity, saying(wording.fileGone));
  if (offer.sealed === null) return;
  if (!(await upload(teams, place, Buffer.from(teams.secrets.open(offer.sealed), 'base64')))) {
    return reply(teams, activity, saying(wording.fileNotSaved));
  }
  const { name, contentUrl, uniqueId, fileType } = place;
  const contentType = 'application/vnd.microsoft.teams.card.file.info';
  const attachments = [{ contentType, name, contentUrl, content: { uniqueId, fileType } }];
  await reply(teams, activity, [{ summary: name, attachments }]);
  await offers.put(teams.store, { ...offer, sealed: null });
}

export async function declineOffer(teams: Teams, activity: Activity): Promise<void> {
  const offer = await offerAnswered(teams, activity);
  if (offer) await offers.delete(teams.store, offer.id);
}

export async function dropOffers(store: Store, userIds: readonly string[]): Promise<void> {
  if (userIds.length === 0) return;
  for (const { id, userId } of await offers.find(store, {}))
    if (userIds.includes(userId)) await offers.delete(store, id);
}
