import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { SignJWT } from 'jose';
import { Failure } from './teams-tenant.js';

export const newKeyPair = () => generateKeyPairSync('rsa', { modulusLength: 2048 });

// The SDK caches keys by URL for the life of the process, and a port can come round again, so every fake has the same.
const keys = newKeyPair();
const kid = 'key-for-tests';

/** The token that the Bot Framework sends with an activity. `key` and any claim can be replaced. */
export function channelToken(tenant, { key = keys.privateKey, ...claims } = {}) {
  const exp = Math.floor(Date.now() / 1000) + 3600;
  return new SignJWT({
    iss: 'https://api.botframework.com',
    aud: tenant.appId,
    serviceurl: tenant.serviceUrl,
    exp,
    ...claims,
  })
    .setProtectedHeader({ alg: 'RS256', kid })
    .sign(key);
}

const denied = (status, code) => new Failure(status, '', '', { error: 'invalid_client', error_codes: [code] });
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function issueToken(tenant, { params, bytes }) {
  const form = new URLSearchParams(String(bytes));
  if (params[0] !== tenant.tenantId) throw denied(400, 90002);
  if (form.get('client_id') !== tenant.appId) throw denied(400, 700016);
  if (form.get('client_secret') !== tenant.secret) throw denied(401, 7000215);
  if (form.get('grant_type') !== 'client_credentials') throw denied(400, 70003);
  const claims = { aud: form.get('scope').replace('/.default', ''), roles: [...tenant.permissions], uti: randomUUID() };
  const token = `${encode({ typ: 'JWT' })}.${encode(claims)}.signature`;
  tenant.tokens.set(token, claims);
  return { body: { token_type: 'Bearer', expires_in: 3599, access_token: token } };
}

export function authorize(tenant, { audience, needs }, authorization = '') {
  if (!audience) return;
  const claims = tenant.tokens.get(authorization.replace('Bearer ', ''));
  if (claims?.aud !== audience) throw new Failure(401, 'InvalidAuthenticationToken', 'Authorization has been denied.');
  if (needs && !claims.roles.includes(needs)) {
    throw new Failure(403, 'Forbidden', `Missing role permissions on the request. API requires one of '${needs}'.`);
  }
}

export const identityRoutes = [
  { name: 'token', route: 'POST /*/oauth2/v2.0/token', run: issueToken },
  { name: 'openId', route: 'GET /openid', run: ({ origin }) => ({ body: { jwks_uri: `${origin}/keys` } }) },
  {
    name: 'keys',
    route: 'GET /keys',
    run: () => ({ body: { keys: [{ ...keys.publicKey.export({ format: 'jwk' }), kid, endorsements: ['msteams'] }] } }),
  },
];
