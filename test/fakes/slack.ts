import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { shown } from './slack-blocks.js';
import { createEvents } from './slack-events.js';
import { methods, Refusal } from './slack-methods.js';
import { createPerson } from './slack-people.js';
import { createWorkspace } from './slack-workspace.js';

const botToken = 'xoxb-for-tests';
const appToken = 'xapp-for-tests';
const signingSecret = 'signing-secret-for-tests';

/** Sliding windows. Gives 0 for a call that may go ahead, and otherwise the seconds to wait. */
function createLimiter(scale) {
  const windows = new Map();
  return (key, calls, windowMs) => {
    const now = performance.now();
    const recent = windows.get(key) ?? [];
    windows.set(key, recent);
    while (recent[0] <= now - windowMs / scale) recent.shift();
    if (recent.length >= calls) return Math.ceil((recent[0] + windowMs / scale - now) / 1000);
    recent.push(now);
    return 0;
  };
}

/**
 * Slack on loopback: the Web API, its file host, signed events and Socket Mode.
 * `rateScale` makes the rate limits' clock run that many times faster. Without it there are no limits.
 */
export async function startFakeSlack({ rateScale = Number.POSITIVE_INFINITY, now = Date.now } = {}) {
  const workspace = createWorkspace(now);
  const secondsToWait = createLimiter(rateScale);
  const server = createServer((request, response) => serve(request, response).catch(() => response.destroy()));
  server.keepAliveTimeout = 120_000;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const events = createEvents(server, signingSecret);
  workspace.fileOrigin = origin;

  function run(name, args, token) {
    if (!token) throw new Refusal('not_authed');
    if (token !== botToken && token !== appToken) throw new Refusal('invalid_auth');
    if ((token === appToken) !== (name === 'apps.connections.open')) throw new Refusal('not_allowed_token_type');
    if (token === appToken) return { url: `${origin.replace('http', 'ws')}/link` };
    const method = methods[name];
    if (!method) throw new Refusal('unknown_method');
    if (method.scope && !workspace.scopes.includes(method.scope)) {
      throw new Refusal('missing_scope', { needed: method.scope });
    }
    return method.run(workspace, args);
  }

  function answerTo(name, args, token) {
    try {
      return { ok: true, ...run(name, args, token) };
    } catch (error) {
      return error instanceof Refusal ? error.body : { ok: false, error: 'invalid_arguments' };
    }
  }

  // One conversation takes a message a second, and short bursts above that.
  const throttle = (name, args) =>
    (name === 'chat.postMessage' && secondsToWait(args.channel, 10, 10_000)) ||
    secondsToWait(name, methods[name]?.perMinute ?? 20, 60_000);

  async function serveApi(method, args, token, response) {
    const call = { method, args, at: performance.now(), outcome: 'pending' };
    slack.calls.push(call);
    const fault = (await slack.fault(call)) ?? {};
    const retryAfter = fault.status ? (fault.retryAfter ?? 1) : throttle(method, args);
    if (retryAfter) {
      const status = fault.status ?? 429;
      call.outcome = `http ${status}`;
      response.writeHead(status, status === 429 ? { 'retry-after': retryAfter } : {});
      return response.end(status === 429 ? '{"ok":false,"error":"ratelimited"}' : 'Something went wrong.');
    }
    const answer = fault.error ? { ok: false, error: fault.error } : answerTo(method, args, token);
    call.outcome = answer.error ?? 'ok';
    const after = typeof fault.after === 'function' ? await fault.after() : fault.after;
    if (after === 'hang') return;
    if (after === 'drop') return response.destroy();
    if (typeof after === 'number') return response.writeHead(after).end();
    response.writeHead(200, { 'content-type': 'application/json', 'x-oauth-scopes': workspace.scopes.join(',') });
    response.end(JSON.stringify(answer));
  }

  async function serve(request, response) {
    const [, area, name] = request.url.split('/');
    const body = await buffer(request);
    const token = request.headers.authorization?.replace('Bearer ', '');
    if (area === 'api') return serveApi(name, Object.fromEntries(new URLSearchParams(String(body))), token, response);
    const file = workspace.files.get(name);
    if (!file) return response.writeHead(404).end();
    if (area === 'upload') {
      const form = await new Response(body, {
        headers: { 'content-type': request.headers['content-type'] },
      }).formData();
      file.bytes = Buffer.from(await form.get('body').arrayBuffer());
      return response.end('OK');
    }
    const mayRead = token === botToken && workspace.scopes.includes('files:read') && !file.needsSignIn;
    response.writeHead(200, { 'content-type': mayRead ? file.mimetype : 'text/html' });
    response.end(mayRead ? file.bytes : '<!DOCTYPE html><title>Sign in</title>');
  }

  const slack = {
    workspace,
    events,
    /** Every API call, as `{ method, args, at, outcome }`. The outcome is `ok`, Slack's error code or `http 429`. */
    calls: [],
    callsTo: (method) => slack.calls.filter((call) => call.method === method),

    /**
     * Replace it to spoil calls. It may be async, and returns nothing or one of:
     * `{ status, retryAfter? }` or `{ error }`, in place of the effect;
     * `{ after }`, following the effect: 'hang', 'drop', a status, or a function that runs then and may return one of these.
     */
    fault: () => undefined,

    /** Spoils the next call of one method. */
    failOnce(method, fault) {
      const others = slack.fault;
      let pending = true;
      slack.fault = (call) => {
        if (!pending || call.method !== method) return others(call);
        pending = false;
        return fault;
      };
    },

    /** The settings that point formteams here. */
    env: (mode = 'http') => ({
      SLACK_API_URL: `${origin}/api/`,
      SLACK_BOT_TOKEN: botToken,
      SLACK_RATE_FACTOR: String(Math.min(rateScale, 100_000)),
      ...(mode === 'http' ? { SLACK_SIGNING_SECRET: signingSecret } : { SLACK_APP_TOKEN: appToken }),
    }),

    /** Takes a name, an email, and any field of a Slack user, such as `deleted` or `is_restricted`. */
    addPerson: (fields) => createPerson(workspace, events, fields),

    rooms: () =>
      [...workspace.channels.values()].map(({ id, name, members, is_archived, messages }) => ({
        id,
        name,
        members: [...members].filter((userId) => userId !== workspace.botUserId),
        archived: is_archived,
        messages: messages.map((message) => shown(message).text),
      })),

    async stop() {
      events.stop();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
  return slack;
}
