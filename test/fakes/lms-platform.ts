// What the fake Moodle and the fake Canvas share: a site on loopback, and the platform's half of LTI 1.3.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import express from 'express';
import { createLocalJWKSet, decodeJwt, exportJWK, generateKeyPair, jwtVerify, SignJWT } from 'jose';
import { postingPage, visit } from './lms-visitor.js';

export const claim = (name) => `https://purl.imsglobal.org/spec/lti/claim/${name}`;
export const lis = 'http://purl.imsglobal.org/vocab/lis/v2';
export const rosterClaim = 'https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice';
export const rosterScope = 'https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly';
export const gradesClaim = 'https://purl.imsglobal.org/spec/lti-ags/claim/endpoint';
export const gradeScope = (name) => `https://purl.imsglobal.org/spec/lti-ags/scope/${name}`;
export const gradeScopes = ['lineitem', 'result.readonly', 'score'].map(gradeScope);
export const toolClaim = 'https://purl.imsglobal.org/spec/lti-tool-configuration';
const linkClaim = (name) => `https://purl.imsglobal.org/spec/lti-dl/claim/${name}`;
export const platformClaim = 'https://purl.imsglobal.org/spec/lti-platform-configuration';

export const bearerOf = (request) => request.get('authorization')?.replace(/^Bearer /, '');

/**
 * `fail(pattern, reply, times)` answers in the site's place when the address or the Moodle function matches. `reply` gets
 * the response, the request, and a function that lets the site handle it after all.
 */
export async function startSite({ parse = true } = {}) {
  const app = express();
  if (parse) app.use(express.urlencoded({ extended: true }), express.json({ type: ['json', '+json'] }));
  const requests = [];
  const faults = [];
  app.use((request, response, next) => {
    const line = `${request.method} ${request.originalUrl} ${request.body?.wsfunction ?? ''}`.trim();
    requests.push(line);
    const fault = faults.find(({ pattern, times }) => times > 0 && pattern.test(line));
    if (!fault) return next();
    fault.times--;
    fault.reply(response, request, next);
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    app,
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    fail: (pattern, reply, times = Infinity) => faults.push({ pattern, reply, times }),
    mend: () => faults.splice(0),
    async stop() {
      if (!server.listening) return;
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

let usualKeys;

/** Signs launches, and trades the tool's signed assertions for service tokens. `grantsPart` drops scopes that it would refuse. */
export async function createSigner(site, { issuer, clientId, paths, ownKeys = false, grantsPart = false }) {
  usualKeys ??= generateKeyPair('RS256');
  const keys = await (ownKeys ? generateKeyPair('RS256') : usualKeys);
  const jwk = { ...(await exportJWK(keys.publicKey)), kid: 'platform-key', alg: 'RS256', use: 'sig' };
  const signer = {
    issuer,
    clientId,
    jwk,
    /** Where the tool is. Set by `install`, or by a dynamic registration. */
    tool: null,
    registration: null,
    rosterService: true,
    /** Those that the admin has granted. */
    gradeScopes,
    /** With the scopes of each. */
    serviceTokens: new Map(),
    allows: (request, scope) => signer.serviceTokens.get(bearerOf(request))?.includes(scope) ?? false,
    registrationTokens: new Set(),
    hints: new Map(),
    endpoints: {
      issuer,
      authorization_endpoint: site.url + paths.auth,
      jwks_uri: site.url + paths.keys,
      token_endpoint: site.url + paths.token,
    },
    /** Throws unless the tool signed it. */
    verify: async (token, options) =>
      (await jwtVerify(token, createLocalJWKSet(await (await fetch(signer.tool.keys)).json()), options)).payload,
    sign: (claims) => new SignJWT(claims).setProtectedHeader({ alg: 'RS256', kid: jwk.kid }).sign(keys.privateKey),
  };

  site.app.get(paths.keys, (_request, response) => response.json({ keys: [jwk] }));

  site.app.get(paths.auth, async ({ query }, response) => {
    if (query.redirect_uri !== signer.tool.launch) return response.status(400).send('Invalid redirect_uri');
    const { claims, offer } = signer.hints.get(query.lti_message_hint) ?? {};
    signer.hints.delete(query.lti_message_hint);
    const expected = { scope: 'openid', response_type: 'id_token', response_mode: 'form_post', prompt: 'none' };
    const wanted = { ...expected, client_id: clientId, login_hint: claims?.sub };
    if (!claims || !query.nonce || Object.entries(wanted).some(([name, value]) => query[name] !== value))
      return response.send(postingPage(query.redirect_uri, { error: 'invalid_request', state: query.state }));
    const iat = Math.floor(Date.now() / 1000);
    const id_token = await signer.sign({
      iss: issuer,
      aud: clientId,
      iat,
      exp: iat + 60,
      nonce: query.nonce,
      ...claims,
    });
    response.send(postingPage(query.redirect_uri, { id_token, state: query.state, ...offer }));
  });

  site.app.post(paths.token, async ({ body }, response, next) => {
    if (body.grant_type !== 'client_credentials') return next();
    const asked = String(body.scope).split(' ');
    const scopes = asked.filter((one) =>
      one === rosterScope ? signer.rosterService : signer.gradeScopes.includes(one),
    );
    try {
      if (decodeJwt(body.client_assertion).sub !== clientId) throw new Error('invalid_client');
      await signer.verify(body.client_assertion, { audience: signer.endpoints.token_endpoint });
      if (scopes.length < (grantsPart ? 1 : asked.length)) throw new Error('invalid_scope');
    } catch (error) {
      return response.status(400).json({ error: error.message });
    }
    const access_token = randomUUID();
    signer.serviceTokens.set(access_token, scopes);
    response.json({ access_token, token_type: 'Bearer', expires_in: 3600, scope: scopes.join(' ') });
  });

  site.app.post(paths.register, (request, response) => {
    const { body } = request;
    const { domain, target_link_uri } = body[toolClaim];
    if (!signer.registrationTokens.delete(bearerOf(request))) return response.status(401).end();
    if (new URL(target_link_uri).host !== domain || body.token_endpoint_auth_method !== 'private_key_jwt')
      return response.status(400).end();
    signer.registration = body;
    signer.tool = { login: body.initiate_login_uri, launch: body.redirect_uris[0], keys: body.jwks_uri };
    signer.rosterService = body.scope.split(' ').includes(rosterScope);
    signer.gradeScopes = gradeScopes.filter((scope) => body.scope.split(' ').includes(scope));
    response.json({ ...body, client_id: clientId });
  });
  return signer;
}

/** What a person does on the site. `claimsOf(person, course)` gives that LMS's own claims. */
export function createActions(site, signer, { claimsOf, deploymentField, configurationUrl, storageTarget }) {
  const pages = new Map();
  site.app.get('/open/:id', (request, response) => response.send(pages.get(request.params.id)()));
  function host(render) {
    const id = randomUUID();
    pages.set(id, render);
    return `${site.url}/open/${id}`;
  }

  const loginUrl = (person, { course, claims: changes, custom, storage } = {}) =>
    host(() => {
      const claims = {
        [claim('message_type')]: 'LtiResourceLinkRequest',
        [claim('version')]: '1.3.0',
        [claim('target_link_uri')]: signer.tool.launch,
        ...claimsOf(person, course),
        ...changes,
      };
      Object.assign(claims[claim('custom')], custom);
      const hint = randomUUID();
      const offer = storage && storageTarget && { lti_storage_target: storageTarget };
      signer.hints.set(hint, { claims, offer });
      return postingPage(signer.tool.login, {
        iss: signer.issuer,
        client_id: signer.clientId,
        login_hint: claims.sub,
        lti_message_hint: hint,
        target_link_uri: signer.tool.launch,
        [deploymentField]: claims[claim('deployment_id')],
        ...offer,
      });
    });

  /** Gives the last `{ url, status, text }`. Takes `course`, `claims` to override, a link's `custom` fields,
   * `storage` to offer the LMS's own in place of cookies, and the options of `visit`. */
  const tryLaunch = (person, options) => visit(loginUrl(person, options), options);

  site.app.post('/link-return', async ({ body }, response) => {
    const answer = await signer.verify(body.JWT, { issuer: signer.clientId, audience: signer.issuer });
    if (answer[linkClaim('data')] !== 'opaque') return response.status(400).end();
    response.json(answer[linkClaim('content_items')]);
  });

  // Canvas keeps a tool's data in a frame of its page that is served from its sign-in host.
  const storageFrame = host(
    () => `<script>
      const kept = new Map();
      onmessage = ({ data: { subject, key, value, message_id }, source, origin }) => {
        if (subject === 'lti.put_data') kept.set(origin + key, value);
        source.postMessage({ subject: subject + '.response', key, value: kept.get(origin + key) ?? null, message_id }, origin);
      };</script>`,
  );

  return {
    tryLaunch,
    /** A teacher's "Select content". Gives the page of choices. */
    selectContent: (person, options) =>
      tryLaunch(person, {
        ...options,
        claims: {
          [claim('message_type')]: 'LtiDeepLinkingRequest',
          [claim('resource_link')]: undefined,
          [linkClaim('deep_linking_settings')]: {
            deep_link_return_url: `${site.url}/link-return`,
            accept_types: ['ltiResourceLink'],
            data: 'opaque',
          },
        },
      }),
    /** The admin's manual registration. */
    install(serverUrl) {
      signer.tool = {
        login: `${serverUrl}/lti/login`,
        launch: `${serverUrl}/lti/launch`,
        keys: `${serverUrl}/lti/keys`,
      };
    },
    /** Gives the address at which the launch ends, `…/#launch=TOKEN`, or throws what the page said. */
    async launch(person, options) {
      const { url, status, text } = await tryLaunch(person, options);
      if (!url.includes('#launch=')) throw new Error(`The launch ended with ${status}: ${text}`);
      return url;
    },
    /** For a browser: the course page, with the tool in a frame. */
    framedUrl: (person, options) =>
      host(
        () =>
          `<!doctype html><title>Course</title>${
            options?.storage
              ? `<iframe name="${storageTarget}" src="${storageFrame}" hidden onload="setTimeout(() => { tool.src = tool.dataset.src; })"></iframe>`
              : ''
          }<iframe id="tool" ${options?.storage ? 'data-' : ''}src="${loginUrl(person, options)}" width="900" height="700"></iframe>`,
      ),
    /** The admin pastes a registration link. */
    register(link) {
      const token = randomUUID();
      signer.registrationTokens.add(token);
      return visit(
        `${link}?${new URLSearchParams({ openid_configuration: configurationUrl(token), registration_token: token })}`,
      );
    },
  };
}
