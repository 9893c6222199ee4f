import { z } from 'zod';
import { FormteamsError, hasCode } from '../../src/errors.js';
import type { ChatEvent, Opaque } from '../../src/ports/chat.js';
import type { HttpRequest } from '../../src/ports/services.js';
import { fileLimits, tooLarge } from '../../src/roster/limits.js';
import type { SourceFile } from '../../src/roster/table.js';
import type { Activity } from './activity.js';
import type { Teams } from './context.js';

const attachmentSchema = z.object({
  contentType: z.literal('application/vnd.microsoft.teams.file.download.info'),
  name: z.string(),
  content: z.object({ downloadUrl: z.string() }),
});

const mostRedirects = 3;

/** A file's address comes from the sender's own client, so only OneDrive is called. It needs no token and gets none. */
export function callOneDrive({ http, settings }: Teams, url: string, request: HttpRequest): Promise<Response> {
  const target = URL.canParse(url) ? new URL(url) : null;
  const isOneDrive = target?.protocol === 'https:' && target.hostname.endsWith('.sharepoint.com');
  if (isOneDrive || target?.origin === new URL(settings.graphUrl).origin) return http(url)(url, request);
  return Promise.reject(
    new FormteamsError('refused', 'That file is not in OneDrive. Attach it with "Upload from this device".'),
  );
}

/** Anyone who has the address can read the file, so it is stored sealed. */
export function attachedFiles({ secrets }: Teams, { attachments }: Activity): ChatEvent[] {
  return (attachments ?? []).flatMap((attachment): ChatEvent[] => {
    const file = attachmentSchema.safeParse(attachment).data;
    if (!file) return [];
    return [
      { kind: 'file', name: file.name, handle: { name: file.name, url: secrets.seal(file.content.downloadUrl) } },
    ];
  });
}

export async function download(teams: Teams, { name = 'The file', url: sealed = '' }: Opaque): Promise<SourceFile> {
  let url = teams.secrets.open(sealed);
  for (let hop = 0; hop <= mostRedirects; hop++) {
    const response = await callOneDrive(teams, url, { maxBytes: fileLimits.bytes }).catch((error: unknown) => {
      throw hasCode(error, 'too-large') ? tooLarge(name, 'bytes') : error;
    });
    if (response.ok) return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
    if (response.status >= 500 || response.status === 429) {
      throw new FormteamsError('unavailable', `OneDrive could not give me ${name} just now (HTTP ${response.status}).`);
    }
    const location = response.headers.get('location');
    if (!location) break;
    url = new URL(location, url).href;
  }
  throw new FormteamsError('refused', `OneDrive would not let me read ${name}. Send the file again.`);
}
