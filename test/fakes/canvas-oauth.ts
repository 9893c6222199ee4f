import { randomUUID } from 'node:crypto';
import { bearerOf } from './lms-platform.js';

/** Canvas's OAuth2, for one API developer key. A refresh keeps the refresh token, and ends the access token before it. */
export function serveOauth({ app }, settings) {
  const key = { clientId: '10000000000042', clientSecret: `secret-${randomUUID()}` };
  const codes = new Map();
  const grants = new Set();
  const grantOf = (request) => [...grants].find(({ access }) => access && access === bearerOf(request));

  app.get('/login/oauth2/auth', (request, response) => {
    const { client_id, response_type, redirect_uri, scope = '', state } = request.query;
    if (client_id !== key.clientId || response_type !== 'code')
      return response.status(401).json({ error: 'invalid_client' });
    const back = (fields) => response.redirect(`${redirect_uri}?${new URLSearchParams({ ...fields, state })}`);
    const scopes = scope.split(' ');
    if (scopes.some((asked) => settings.denied.has(asked))) return back({ error: 'invalid_scope' });
    if (request.get('x-answer') === 'cancel') return back({ error: 'access_denied' });
    const code = randomUUID();
    codes.set(code, { userId: Number(request.get('x-user')), scopes, redirect_uri });
    back({ code });
  });

  app.post('/login/oauth2/token', ({ body }, response) => {
    if (body.client_id !== key.clientId || body.client_secret !== key.clientSecret)
      return response.status(401).json({ error: 'invalid_client' });
    const isNew = body.grant_type === 'authorization_code';
    const grant = isNew ? codes.get(body.code) : [...grants].find(({ refresh }) => refresh === body.refresh_token);
    codes.delete(body.code);
    if (!grant || (isNew && grant.redirect_uri !== body.redirect_uri))
      return response.status(400).json({ error: 'invalid_grant' });
    grants.add(Object.assign(grant, { access: randomUUID(), refresh: grant.refresh ?? randomUUID() }));
    response.json({
      access_token: grant.access,
      token_type: 'Bearer',
      expires_in: 3600,
      user: { id: grant.userId },
      ...(isNew && { refresh_token: grant.refresh }),
    });
  });

  app.delete('/login/oauth2/token', (request, response) =>
    response.status(grants.delete(grantOf(request)) ? 200 : 401).json({}),
  );

  return { key, grants, grantOf };
}
