import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { defineCollection } from '../../src/ports/collection.js';

const record = (id, fields = {}) => ({ id, version: 1, scope: null, tag: null, at: null, body: '{}', ...fields });
const ids = (records) => records.map(({ id }) => id);

/** About 19 MB. */
function largeClass(answer) {
  const survey = Object.fromEntries(
    Array.from({ length: 20 }, (_, i) => [`Q${i}. How do you like to work?`, answer.padEnd(30, '.')]),
  );
  return JSON.stringify({ members: Array.from({ length: 15_000 }, (_, id) => ({ id, survey })), last: answer });
}

/** `open` gives a new connection to one database each time, as two replicas would have. */
export function storeContract(open) {
  let store;
  let replica;
  let name;
  beforeAll(async () => {
    store = await open();
    replica = await open();
  });
  afterAll(() => Promise.all([store.close(), replica.close()]));
  beforeEach(() => {
    name = `things-${randomUUID()}`;
  });

  it('gives back a record as it was stored', async () => {
    const stored = record('a', {
      version: 7,
      scope: 's',
      tag: 't',
      at: 1_797_727_742_123,
      body: '{"name":"Zoë 杨 🙂"}',
    });
    await store.insert(name, [stored]);
    expect(await replica.get(name, 'a')).toEqual(stored);
    expect(await replica.version(name, 'a')).toBe(7);
    expect(await replica.get(name, 'b')).toBeNull();
    expect(await replica.version(name, 'b')).toBeNull();
  });

  it('gives back any body unchanged, after an insert and after a replace', async () => {
    const keys = [
      'a.b',
      '$gt',
      '$ref',
      '$id',
      '%2E',
      '%',
      '',
      '\0',
      '__proto__',
      'constructor',
      'prototype',
      '_bsontype',
    ];
    const awkward = Object.fromEntries([...keys, 'toBSON', '_id', 'z', '10', '2'].map((key) => [key, { [key]: key }]));
    const values = [
      awkward,
      [{ $ref: 'a', $id: 1 }, {}, [], [[]], null, '', '\0', '\ufeffmark', '2027-01-15T17:00:00.000Z'],
      [0.1, 3, 2 ** 31, -(2 ** 31), 2 ** 53, 2 ** 63, 1e308, 5e-324],
      { '\ud83d': 'half of \ud83d' },
      null,
      ...fc.sample(fc.jsonValue({ stringUnit: 'binary' }), { seed: 1, numRuns: 60 }),
    ];
    const texts = ['{"b":1,"1":2}', '1.0', '-0', '{ }', 'not JSON', `${'['.repeat(150)}${']'.repeat(150)}`];
    const bodies = [...values.map((value) => JSON.stringify(value)), ...texts];
    const inserted = bodies.map((body, i) => record(String(1000 + i), { body }));
    await store.insert(name, inserted);
    expect(await replica.find(name, {})).toEqual(inserted);
    const replaced = inserted.map((each, i) => ({ ...each, version: 2, body: bodies.at(i - 1) }));
    await Promise.all(replaced.map((each) => store.replace(name, each, 1)));
    expect(await replica.find(name, {})).toEqual(replaced);
  });

  it('holds a class of 15,000 with a long survey, and lets one of two replicas replace it', async () => {
    const bodies = ['first', 'second', 'third'].map(largeClass);
    await store.insert(name, [record('a', { body: bodies[0] })]);
    const won = await Promise.all(
      [store, replica].map((each, i) => each.replace(name, record('a', { version: 2, body: bodies[i + 1] }), 1)),
    );
    expect(won.toSorted()).toEqual([false, true]);
    expect((await replica.get(name, 'a')).body === bodies[won.indexOf(true) + 1]).toBe(true);
    expect(await store.delete(name, 'a')).toBe(true);
  });

  it('checks writes and purges without changing what it holds', async () => {
    await store.insert(name, [record('a')]);
    const collections = await store.collections();
    await Promise.all([store.checkWrites(), replica.checkWrites()]);
    await store.purge();
    expect(await store.collections()).toEqual(collections);
    expect(await replica.find(name, {})).toEqual([record('a')]);
  });

  it('inserts only the ids that are free, and goes on past those that are not', async () => {
    expect(await store.insert(name, [])).toBe(0);
    expect(await store.insert(name, [record('b', { body: '"first"' })])).toBe(1);
    expect(await store.insert(name, [record('a'), record('b'), record('c'), record('c')])).toBe(2);
    expect((await store.get(name, 'b')).body).toBe('"first"');
    expect(ids(await store.find(name, {}))).toEqual(['a', 'b', 'c']);
  });

  it('keeps collections apart, and lists them', async () => {
    await store.insert(name, [record('a')]);
    expect(await store.insert(`${name}-2`, [record('a')])).toBe(1);
    expect(await store.collections()).toEqual(expect.arrayContaining([name, `${name}-2`]));
    await store.delete(`${name}-2`, 'a');
    expect(await store.count(name, {})).toBe(1);
  });

  it('finds and counts by scope, tag and time', async () => {
    await store.insert(name, [
      record('a', { scope: 'x', tag: 'p', at: 30 }),
      record('b', { scope: 'x', tag: 'q', at: 10 }),
      record('c', { scope: 'y', tag: 'p', at: 10 }),
      record('d', { scope: 'x', tag: 'p' }),
    ]);
    expect(ids(await store.find(name, { scope: 'x' }))).toEqual(['a', 'b', 'd']);
    expect(ids(await store.find(name, { scope: 'x', tag: 'p' }))).toEqual(['a', 'd']);
    expect(ids(await store.find(name, { until: 30 }))).toEqual(['b', 'c', 'a']);
    expect(ids(await store.find(name, { tag: 'p', until: 29 }))).toEqual(['c']);
    expect(ids(await store.find(name, { until: 99, limit: 1 }))).toEqual(['b']);
    expect(ids(await store.find(name, { tag: 'p' }))).toEqual(['a', 'c', 'd']);
    expect(ids(await store.find(name, { scope: 'x', until: 30 }))).toEqual(['b', 'a']);
    expect(ids(await store.find(name, { scope: 'x', tag: 'p', until: 30 }))).toEqual(['a']);
    expect(ids(await store.find(name, { tag: 'p', since: 11, until: 30 }))).toEqual(['a']);
    expect(ids(await store.find(name, { scope: 'x', since: 10 }))).toEqual(['a', 'b']);
    expect(await store.count(name, { tag: 'p' })).toBe(3);
    expect(await store.count(name, { tag: 'none' })).toBe(0);
  });

  it('returns long results whole, or page by page', async () => {
    const many = Array.from({ length: 250 }, (_, i) => record(String(i).padStart(3, '0')));
    await store.insert(name, many);
    expect(await store.find(name, {})).toEqual(many);
    expect(ids(await store.find(name, { after: '099', limit: 2 }))).toEqual(['100', '101']);
  });

  it('treats ids and keys as text', async () => {
    const odd = ["' OR 1=1 --", '$ne', '{"$gt":""}', 'a/b', '%', 'A', 'a', '007', '7'];
    await store.insert(
      name,
      odd.map((text) => record(text, { scope: text })),
    );
    for (const text of odd) expect(ids(await store.find(name, { scope: text }))).toEqual([text]);
  });

  it('replaces a record only at the expected version, keys included', async () => {
    await store.insert(name, [record('a', { tag: 'old', at: 5 })]);
    const next = record('a', { version: 2, body: '"new"' });
    expect(await store.replace(name, next, 9)).toBe(false);
    expect(await store.replace(name, next, 1)).toBe(true);
    expect(await store.replace(name, next, 1)).toBe(false);
    expect(await store.replace(name, record('missing'), 1)).toBe(false);
    expect(await store.find(name, {})).toEqual([next]);
  });

  it('lets exactly one of two replicas insert, replace or delete', async () => {
    const both = async (act) => (await Promise.all([act(store), act(replica)])).map(Number).sort();
    expect(await both((each) => each.insert(name, [record('a')]))).toEqual([0, 1]);
    expect(await both((each) => each.replace(name, record('a', { version: 2 }), 1))).toEqual([0, 1]);
    expect(await both((each) => each.delete(name, 'a'))).toEqual([0, 1]);
  });

  it('loses none of many updates that race', async () => {
    const counters = defineCollection(name, ({ id }) => ({ id }));
    const bump = (each) => counters.update(each, 'n', (counter) => ({ id: 'n', value: (counter?.value ?? 0) + 1 }));
    await Promise.all(Array.from({ length: 30 }, (_, i) => bump(i % 2 ? store : replica)));
    expect(await counters.get(store, 'n')).toEqual({ id: 'n', value: 30 });
  });
}
