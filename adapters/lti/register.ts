import { z } from 'zod';
import { registrationIdOf } from '../../src/course/lms/ids.js';
import { jsonOf, parseReply, statusError } from '../../src/course/lms/replies.js';
import { addressRule, isSafeAddress, originOf } from '../../src/course/lms/sites.js';
import {
  canvasLinkPlacements,
  customFieldsFor,
  toolDescription,
  toolName,
  toolScopes,
  toolUrls,
} from '../../src/course/lms/tool.js';
import { FormteamsError } from '../../src/errors.js';
import type { Services } from '../../src/ports/integration.js';
import type { LmsProduct, Registration } from '../../src/ports/lms.js';

const platformClaim = 'https://purl.imsglobal.org/spec/lti-platform-configuration';
const limits = { timeoutMs: 20_000, maxBytes: 2 ** 20 };

const configuration = z.object({
  issuer: z.url(),
  authorization_endpoint: z.url(),
  token_endpoint: z.url(),
  jwks_uri: z.url(),
  registration_endpoint: z.url(),
  authorization_server: z.string().optional(),
  [platformClaim]: z.object({ product_family_code: z.string() }).optional(),
});

/** An LMS's description of itself, and the token with which it lets us register. */
export interface Offer extends z.infer<typeof configuration> {
  product: LmsProduct;
  configurationUrl: string;
  authorization: Record<string, string>;
}

/** A server that is reached over https never calls plain http, so an offer cannot point it at its own machine's ports. */
function requireCallable(url: string, publicUrl: string): void {
  if (isSafeAddress(url) && (url.startsWith('https:') || !publicUrl.startsWith('https:'))) return;
  throw new FormteamsError('bad-input', `Each address of the LMS ${addressRule}.`);
}

/**
 * The issuer is only a claim, and a Moodle's token is bound to it, so a site must prove it by serving every address. Canvas
 * cannot, as all its schools share one issuer. Its credentials are bound to the school's host instead.
 */
function requireOwnIssuer(offer: Offer): void {
  const own = {
    moodle: [offer.configurationUrl, offer.jwks_uri, offer.token_endpoint, offer.registration_endpoint],
    canvas: [],
    other: [offer.configurationUrl],
  }[offer.product];
  const root = `${offer.issuer.replace(/\/$/, '')}/`;
  if (own.every((url) => new URL(url).href.startsWith(root))) return;
  throw new FormteamsError(
    'forbidden',
    `The LMS says that it is ${offer.issuer}, but its addresses lie elsewhere. The server's owner can register it by hand.`,
  );
}

// ltijs's own registration believes any issuer, and omits the token that Canvas wants here.
export async function readOffer({ http, publicUrl }: Services, url: string, token: string | undefined): Promise<Offer> {
  requireCallable(url, publicUrl);
  const sender = `The LMS at ${new URL(url).host}`;
  const authorization: Offer['authorization'] = token ? { authorization: `Bearer ${token}` } : {};
  const response = await http(url)(url, { ...limits, headers: { accept: 'application/json', ...authorization } });
  if (!response.ok) throw statusError(response, sender);
  const read = parseReply(configuration, await jsonOf(response), sender);
  for (const address of [read.authorization_endpoint, read.token_endpoint, read.jwks_uri, read.registration_endpoint])
    requireCallable(address, publicUrl);
  const family = read[platformClaim]?.product_family_code;
  const product = family === 'moodle' || family === 'canvas' ? family : 'other';
  const offer: Offer = { ...read, product, configurationUrl: url, authorization };
  requireOwnIssuer(offer);
  return offer;
}

function describeTool(publicUrl: string, product: LmsProduct): object {
  const urls = toolUrls(publicUrl);
  const launch = { type: 'LtiResourceLinkRequest', target_link_uri: urls.launch, label: 'Teams', icon_uri: urls.logo };
  const pick = { ...launch, type: 'LtiDeepLinkingRequest' };
  const tab = {
    placements: ['course_navigation'],
    'https://canvas.instructure.com/lti/course_navigation/default_enabled': false,
  };
  const forCanvas = {
    messages: [
      { ...launch, ...tab },
      { ...pick, placements: canvasLinkPlacements },
    ],
    'https://canvas.instructure.com/lti/privacy_level': 'public',
  };
  return {
    application_type: 'web',
    response_types: ['id_token'],
    grant_types: ['client_credentials', 'implicit'],
    initiate_login_uri: urls.login,
    redirect_uris: [urls.launch],
    client_name: toolName,
    logo_uri: urls.logo,
    jwks_uri: urls.keys,
    token_endpoint_auth_method: 'private_key_jwt',
    scope: toolScopes.join(' '),
    'https://purl.imsglobal.org/spec/lti-tool-configuration': {
      domain: new URL(publicUrl).host,
      description: toolDescription,
      target_link_uri: urls.launch,
      claims: ['iss', 'sub', 'name', 'given_name', 'family_name', 'email'],
      custom_parameters: customFieldsFor[product],
      messages: [launch, pick],
      ...(product === 'canvas' && forCanvas),
    },
  };
}

export async function acceptOffer({ http, publicUrl }: Services, offer: Offer): Promise<Registration> {
  const { issuer, product, registration_endpoint: url } = offer;
  const response = await http(url)(url, {
    ...limits,
    method: 'POST',
    headers: { accept: 'application/json', 'content-type': 'application/json', ...offer.authorization },
    body: JSON.stringify(describeTool(publicUrl, product)),
  });
  const accepted = z.object({ client_id: z.string().min(1) }).safeParse(await jsonOf(response));
  if (!response.ok || !accepted.success) {
    throw new FormteamsError(
      'refused',
      `The LMS turned the registration down (status ${response.status}). Its offer lasts an hour. Ask the server's owner for a new link, and start again.`,
    );
  }
  const clientId = accepted.data.client_id;
  return {
    id: registrationIdOf({ issuer, clientId }),
    product,
    issuer,
    clientId,
    authUrl: offer.authorization_endpoint,
    tokenUrl: offer.token_endpoint,
    keysUrl: offer.jwks_uri,
    // Canvas names a bare host here, while its documentation asks for the token address as the audience.
    audience: product === 'canvas' ? null : (offer.authorization_server ?? null),
    siteUrls: product === 'moodle' ? [issuer] : [...new Set([offer.configurationUrl, url].map(originOf))],
    source: 'link',
  };
}
