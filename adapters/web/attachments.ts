import type { Context } from '../../src/course/context.js';
import { FormteamsError } from '../../src/errors.js';
import type { ChatAddress, Opaque } from '../../src/ports/chat.js';
import { defineCollection } from '../../src/ports/collection.js';
import type { SourceFile } from '../../src/roster/table.js';
import { conversationId } from './conversation.js';
import { decodeFile, type EncodedFile } from './encoded-file.js';

/** The file that someone last sent in the conversation, held until the bot has read it. */
interface Attachment {
  id: string;
  courseId: string;
  eventId: string;
  file: EncodedFile;
  expiresAt: number;
}

const lifeMs = 3_600_000;

export const attachments = defineCollection<Attachment>('web-attachments', ({ id, courseId, expiresAt }) => ({
  id,
  scope: courseId,
  at: expiresAt,
}));

export async function keepAttachment(
  context: Context,
  from: ChatAddress,
  eventId: string,
  file: EncodedFile,
): Promise<Opaque> {
  const id = conversationId(from);
  await attachments.put(context.store, { id, courseId: from.space, eventId, file, expiresAt: context.now() + lifeMs });
  return { id, eventId };
}

export async function readAttachment(context: Context, { id = '', eventId }: Opaque): Promise<SourceFile> {
  const kept = await attachments.get(context.store, id);
  if (!kept || kept.eventId !== eventId || kept.expiresAt <= context.now()) {
    throw new FormteamsError('not-found', 'That file is no longer here. Send it again.');
  }
  return decodeFile(kept.file);
}

export async function dropExpiredAttachments(context: Context): Promise<void> {
  await attachments.deleteAll(context.store, { until: context.now(), limit: 20 });
}
