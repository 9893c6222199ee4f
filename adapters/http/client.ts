import { FormteamsError, hasCode } from '../../src/errors.js';
import type { Http } from '../../src/ports/services.js';

async function readBody(response: Response, maxBytes: number, host: string): Promise<Buffer | null> {
  if (!response.body) return null;
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of response.body) {
    size += part.length;
    if (size > maxBytes) {
      throw new FormteamsError(
        'too-large',
        `${host} sent more than the limit of ${Math.round(maxBytes / 2 ** 20)} MB.`,
      );
    }
    parts.push(part);
  }
  return Buffer.concat(parts);
}

function failure(host: string, cause: unknown, timeoutMs: number): FormteamsError {
  if (cause instanceof Error && cause.name === 'TimeoutError') {
    return new FormteamsError('unavailable', `${host} did not answer within ${timeoutMs / 1000} s.`, { cause });
  }
  const detail = cause instanceof Error && cause.cause instanceof Error ? ` (${cause.cause.message})` : '';
  return new FormteamsError('unavailable', `Could not reach ${host}${detail}. Check the address and the network.`, {
    cause,
  });
}

export const http: Http = (baseUrl) => {
  const { origin, host } = new URL(baseUrl);
  return async (url, { timeoutMs = 30_000, maxBytes = 64 * 2 ** 20, ...request } = {}) => {
    const target = new URL(url, baseUrl);
    if (target.origin !== origin) {
      throw new FormteamsError(
        'refused',
        `Refused to call ${target.origin}: these credentials are only for ${origin}.`,
      );
    }
    try {
      const response = await fetch(target, { ...request, redirect: 'manual', signal: AbortSignal.timeout(timeoutMs) });
      return new Response(await readBody(response, maxBytes, host), {
        status: response.status,
        headers: response.headers,
      });
    } catch (cause) {
      throw hasCode(cause, 'too-large') ? cause : failure(host, cause, timeoutMs);
    }
  };
};
