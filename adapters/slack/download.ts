import { FormteamsError } from '../../src/errors.js';
import type { Http } from '../../src/ports/services.js';
import { fileLimits, tooLarge } from '../../src/roster/limits.js';
import type { SourceFile } from '../../src/roster/table.js';
import { requireSlackHost, type SlackApi } from './api.js';
import { statusFailure } from './failures.js';
import type { SlackSettings } from './settings.js';

export async function download(
  api: SlackApi,
  settings: SlackSettings,
  http: Http,
  fileId: string,
): Promise<SourceFile> {
  const { file = {} } = await api.call(({ files }) => files.info({ file: fileId }));
  const { name = 'The file', url_private_download: url } = file;
  if (file.is_external || !url) {
    throw new FormteamsError(
      'bad-input',
      `${name} is only a link to a file. Download it, and send me the file itself.`,
    );
  }
  if ((file.size ?? 0) > fileLimits.bytes) throw tooLarge(name, 'bytes');

  const response = await http(requireSlackHost(settings.apiUrl, url))(url, {
    headers: { authorization: `Bearer ${settings.botToken}` },
    maxBytes: fileLimits.bytes,
    timeoutMs: 60_000,
  });
  if (response.status >= 500 || response.status === 429) throw statusFailure(response.status);
  // Without the right to a file, one is sent to the sign-in page, or given it with status 200.
  const isSignInPage = response.headers.get('content-type')?.startsWith('text/html') && file.mimetype !== 'text/html';
  if (response.status !== 200 || isSignInPage) {
    throw new FormteamsError(
      'refused',
      `Slack would not hand over ${name}. Check that the app has the scope files:read, or upload it on the course's page.`,
    );
  }
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}
