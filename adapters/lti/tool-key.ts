import { generateKeyPair, randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { defineCollection } from '../../src/ports/collection.js';
import type { Services } from '../../src/ports/integration.js';

/** One for the server. ltijs would make one for each LMS, and block every request for seconds while it did. */
export interface ToolKey {
  kid: string;
  publicKey: string;
  privateKey: string;
  cookieSecret: string;
}

const keys = defineCollection<{ id: string; sealed: string }>('lti-keys', ({ id }) => ({ id }));

async function newKey(): Promise<ToolKey> {
  const pair = await promisify(generateKeyPair)('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs1', format: 'pem' },
  });
  return { ...pair, kid: randomBytes(16).toString('hex'), cookieSecret: randomBytes(32).toString('hex') };
}

function opened({ secrets }: Services, sealed: string): ToolKey[] {
  try {
    return [JSON.parse(secrets.open(sealed)) as ToolKey];
  } catch {
    return [];
  }
}

/**
 * Of two processes that make it at once, both end up with the one that was stored. A key that was sealed with a lost secret
 * is passed over, since an LMS fetches the new one by itself.
 */
export async function loadToolKey(services: Services): Promise<ToolKey> {
  const { store, secrets } = services;
  const stored = await keys.find(store, {});
  const [key] = stored.flatMap(({ sealed }) => opened(services, sealed));
  if (key) return key;
  await keys.insert(store, [{ id: `tool-${stored.length}`, sealed: secrets.seal(JSON.stringify(await newKey())) }]);
  return loadToolKey(services);
}
