import { createHash } from 'node:crypto';
import { registrationIdOf } from '../../src/course/lms/ids.js';
import { digest } from '../../src/digest.js';
import { defineCollection } from '../../src/ports/collection.js';
import type { Services } from '../../src/ports/integration.js';
import type { Registry } from '../../src/ports/lms.js';
import type { ToolKey } from './tool-key.js';

type Row = Record<string, unknown>;

/** Nonces and service tokens. */
const passing = defineCollection<{ id: string; sealed: string | null; expiresAt: number }>(
  'lti-passing',
  ({ id, expiresAt }) => ({ id, at: expiresAt }),
);

/** Far longer than a launch is accepted for. */
const nonceLifeMs = 10 * 60_000;
/** ltijs would use a token up to its last second, and a roster of many pages takes longer than that. */
const tokenMarginMs = 5 * 60_000;

/** Queries hold claims that are not yet verified. Anything but a string matches nothing. */
const text = (value: unknown): string => (typeof value === 'string' ? value : '');

const registrationIdIn = (query: Row): string =>
  registrationIdOf({ issuer: text(query.platformUrl), clientId: text(query.clientId) });

/** Each service has a token of its own, since Canvas refuses a request whole if one scope is not granted. */
const tokenId = (registrationId: string, scopes: unknown): string => `token:${registrationId}:${digest(scopes)}`;

export async function forgetServiceToken({ store }: Services, registrationId: string, scopes: string): Promise<void> {
  await passing.delete(store, tokenId(registrationId, scopes));
}

/**
 * The database plugin of ltijs. Platforms are a view of the registry. Launches, which ltijs would keep for a day with
 * their names and addresses, are not stored at all: ours are traded for a session at once.
 */
export function createStorage(services: Services, registry: Registry, key: ToolKey): object {
  const { store, secrets, now } = services;

  async function platform(query: Row): Promise<Row | null> {
    const found = await registry.get(registrationIdIn(query));
    return (
      found && {
        platformName: found.product,
        platformUrl: found.issuer,
        clientId: found.clientId,
        authEndpoint: found.authUrl,
        accesstokenEndpoint: found.tokenUrl,
        authorizationServer: found.audience,
        kid: key.kid,
        authConfig: { method: 'JWK_SET', key: found.keysUrl },
      }
    );
  }

  async function serviceToken(query: Row): Promise<Row | null> {
    const kept = await passing.get(store, tokenId(registrationIdIn(query), query.scopes));
    if (!kept?.sealed || kept.expiresAt <= now()) return null;
    // Expiry is settled above, so ltijs is told that the token is new.
    return { token: JSON.parse(secrets.open(kept.sealed)), createdAt: Date.now() };
  }

  async function find(collection: string, query: Row): Promise<Row | null> {
    if (collection === 'platform') return platform(query);
    if (collection === 'accesstoken') return serviceToken(query);
    if (collection === 'publickey') return { kid: key.kid, key: key.publicKey };
    if (collection === 'privatekey') return { kid: key.kid, key: key.privateKey };
    return null;
  }

  return {
    async Get(_key: unknown, collection: string, query: Row = {}): Promise<Row[] | false> {
      const row = await find(collection, query);
      return row ? [row] : false;
    },
    // ltijs looks for a nonce and then inserts it, which two processes could both pass. The insert alone decides here.
    async Insert(_key: unknown, collection: string, item: Row): Promise<void> {
      if (collection !== 'nonce') return;
      await passing.deleteAll(store, { until: now(), limit: 10 });
      const id = `nonce:${createHash('sha256').update(text(item.nonce)).digest('hex')}`;
      const added = await passing.insert(store, [{ id, sealed: null, expiresAt: now() + nonceLifeMs }]);
      if (added === 0) throw new Error('NONCE_ALREADY_RECEIVED');
    },
    async Replace(_key: unknown, collection: string, query: Row, item: { token: Row }): Promise<void> {
      if (collection !== 'accesstoken') return;
      await passing.put(store, {
        id: tokenId(registrationIdIn(query), query.scopes),
        sealed: secrets.seal(JSON.stringify(item.token)),
        expiresAt: now() + Number(item.token.expires_in) * 1000 - tokenMarginMs,
      });
    },
  };
}
