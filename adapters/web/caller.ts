import type { IncomingMessage } from 'node:http';
import { isIPv4, isIPv6 } from 'node:net';
import { Address6 } from 'ip-address';

const privateAddress = /^(?:::ffff:)?(?:127\.|10\.|192\.168\.|172\.(?:1[6-9]|2\d|3[01])\.)|^(?:::1$|f[cd][\da-f]{2}:)/i;

/** One subscriber has a whole range of IPv6 addresses, commonly a /56. Null for text that is no address. */
function networkOf(address: string): string | null {
  const plain = address.replace(/^::ffff:/i, '');
  if (isIPv4(plain)) return plain;
  if (!isIPv6(address) || !Address6.isValid(address)) return null;
  const parsed = new Address6(address);
  return parsed.isMapped4() ? parsed.to4().correctForm() : `${parsed.canonicalForm().slice(0, 17)}00::/56`;
}

/**
 * The network that a request came from, for rate limits only. A peer on a private address is taken for a proxy, and
 * believed about the address that it added last. What comes before that one is the caller's own word.
 */
export function callerOf({ socket, headers }: IncomingMessage): string {
  const peer = socket.remoteAddress ?? '';
  const forwarded = String(headers['x-forwarded-for'] ?? '')
    .split(',')
    .at(-1)
    ?.trim()
    // Some proxies add the caller's port, which is new for each connection.
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  return (forwarded && privateAddress.test(peer) && networkOf(forwarded)) || (networkOf(peer) ?? peer);
}
