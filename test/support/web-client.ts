import { randomUUID } from 'node:crypto';
import { until } from './server.js';

export const encoded = ({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') });
export const decoded = ({ name, base64 }) => ({ name, bytes: Buffer.from(base64, 'base64') });

/** Calls the pages' API with a session token, or with none. Paths are those under /api. */
export function apiClient(origin, token = null) {
  /** Resolves whatever the status. */
  async function request(method, path, body) {
    const response = await fetch(`${origin}/api${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  }

  const expectingSuccess = (method) => async (path, body) => {
    const reply = await request(method, path, body);
    if (reply.status === 200) return reply.body;
    const { code, message = reply.body } = reply.body.error ?? {};
    throw Object.assign(new Error(`${method} ${path}: ${reply.status} ${message}`), { status: reply.status, code });
  };
  const [get, post, patch, remove] = ['GET', 'POST', 'PATCH', 'DELETE'].map(expectingSuccess);
  return { origin, token, request, get, post, patch, delete: remove };
}

/** The API of one course, whose paths are those under /api/courses/ID, with the steps that tests often take. */
export function courseClient(api, id) {
  const [get, post, patch, remove] = ['get', 'post', 'patch', 'delete'].map(
    (method) =>
      (path = '', body = undefined) =>
        api[method](`/courses/${id}${path}`, body),
  );
  const statusWhen = (holds) =>
    until(async () => {
      const status = await get();
      return holds(status) && status;
    }, String(holds));

  return {
    id,
    get,
    post,
    patch,
    delete: remove,
    statusWhen,
    chatCode: async () => (await post('/chat-link')).code,
    upload: (file, options = {}) => post('/imports', { files: [encoded(file)], ...options }),
    links: async (members = undefined) => (await post('/links', { members })).links,
    say: (text, eventId = randomUUID()) => post('/messages', { id: eventId, event: { kind: 'text', text } }),
    messages: async () => (await get('/messages')).messages,
    async form(options = {}) {
      await post('/round/form', options);
      const { round } = await statusWhen((status) => !status.round.task);
      if (round.taskError) throw new Error(round.taskError);
      return get('/board');
    },
    async publish() {
      await post('/round/publish', { revision: (await get()).board.revision });
      return statusWhen((status) => status.round.state === 'published');
    },
  };
}

/** Trades a sign-in, launch or personal link for a session. `origin` is for a server whose PUBLIC_URL is elsewhere. */
export async function signIn(url, origin = new URL(url).origin) {
  const [purpose, linkToken] = new URL(url).hash.slice(1).split('=');
  const { token, ...viewer } = await apiClient(origin).post('/session', { purpose, token: linkToken });
  const api = apiClient(origin, token);
  return {
    ...api,
    ...viewer,
    course: (id = viewer.courseId) => courseClient(api, id),
    addCourse: async (title = 'Polymer Physics') => courseClient(api, (await api.post('/courses', { title })).id),
  };
}
