import { EventEmitter } from 'node:events';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { callerOf } from '../../adapters/web/caller.js';
import { limitTo } from '../../adapters/web/limits/rate.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const response = () => new EventEmitter();

it('lets a burst in, makes the next wait in order, refuses the rest, and recovers', async () => {
  const takeTurn = limitTo({ burst: 2, perSecond: 10, mostWaiting: 2 });
  const seen = [];
  for (const name of 'abcde') void takeTurn('hall', response()).then((isIn) => seen.push(isIn ? name : `not ${name}`));
  expect(await takeTurn('elsewhere', response())).toBe(true);
  expect(seen).toEqual(['a', 'b', 'not e']);
  await vi.advanceTimersByTimeAsync(150);
  expect(seen.slice(3)).toEqual(['c']);
  await vi.advanceTimersByTimeAsync(300);
  expect(seen.slice(3)).toEqual(['c', 'd']);
  expect([await takeTurn('hall', response()), await takeTurn('hall', response())]).toEqual([true, true]);
});

it('gives the place of a caller who hangs up to the next', async () => {
  const takeTurn = limitTo({ burst: 1, perSecond: 10, mostWaiting: 1 });
  await takeTurn('hall', response());
  const gone = response();
  const first = takeTurn('hall', gone);
  gone.emit('close');
  const second = takeTurn('hall', response());
  await vi.advanceTimersByTimeAsync(110);
  expect([await first, await second]).toEqual([false, true]);
});

it('holds only so many keys, and a flood of new ones does not free a key that is in use', async () => {
  const takeTurn = limitTo({ burst: 1, perSecond: 1, mostWaiting: 0 }, 10);
  for (const key of ['quiet', 'busy']) await takeTurn(key, response());
  for (let i = 0; i < 50; i++) {
    await takeTurn(`new ${i}`, response());
    expect(await takeTurn('busy', response())).toBe(false);
  }
  expect(await takeTurn('quiet', response())).toBe(true);
});

it.each([
  ['::ffff:192.0.2.1', undefined, '192.0.2.1'],
  ['192.0.2.1', '198.51.100.1', '192.0.2.1'],
  ['10.0.0.1', '198.51.100.1, 192.0.2.1:5000', '192.0.2.1'],
  ['::1', '::ffff:c000:201', '192.0.2.1'],
  ['127.0.0.1', 'unknown', '127.0.0.1'],
  ['2001:db8:1:2ff::1', undefined, '2001:0db8:0001:0200::/56'],
  ['fd00::1', '[2001:DB8:1:201:aaaa::2]:443', '2001:0db8:0001:0200::/56'],
  ['127.0.0.1', '2001:db8:1:300::1', '2001:0db8:0001:0300::/56'],
  ['fe80::1%eth0', undefined, 'fe80:0000:0000:0000::/56'],
])('a request from %s, forwarded for %s, counts against %s', (remoteAddress, forwarded, network) => {
  expect(callerOf({ socket: { remoteAddress }, headers: { 'x-forwarded-for': forwarded } })).toBe(network);
});
