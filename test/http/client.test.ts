import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { http } from '../../adapters/http/client.js';
import { freePort } from '../support/server.js';

async function serve(answer) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request.url);
    answer(response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, seen };
}

it('resolves with any status, an empty reply included', async () => {
  const [refusing, empty] = [
    await serve((response) => response.writeHead(403).end('no')),
    await serve((response) => response.writeHead(204).end()),
  ];
  const response = await http(refusing.url)('/a');
  expect([response.status, await response.text()]).toEqual([403, 'no']);
  expect((await http(empty.url)('/a')).status).toBe(204);
});

it('reaches no other origin, by link or by redirect', async () => {
  const other = await serve((response) => response.end());
  const own = await serve((response) => response.writeHead(302, { location: other.url }).end());
  await expect(http(own.url)(`${other.url}/page/2`)).rejects.toMatchObject({ code: 'refused' });
  expect((await http(own.url)('/')).status).toBe(302);
  expect(other.seen).toEqual([]);
});

it('gives up on a body that stalls or is too long, and on a closed port', async () => {
  const stalling = await serve((response) => response.write('x'.repeat(2000)));
  await expect(http(stalling.url)('/', { timeoutMs: 200 })).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringContaining('did not answer'),
  });
  await expect(http(stalling.url)('/', { maxBytes: 1000 })).rejects.toMatchObject({ code: 'too-large' });
  await expect(http(`http://127.0.0.1:${await freePort()}`)('/')).rejects.toMatchObject({ code: 'unavailable' });
});
