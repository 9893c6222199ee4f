import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { roomName } from '../../adapters/teams/room-names.js';
import { startFakeTeams } from '../fakes/teams.js';
import { setUp, text } from './setup.js';

const round = { tag: 'ab12c', courseTitle: 'Polymer Physics', teamCount: 4 };

async function setUpRooms(env = {}) {
  const scene = await setUp({ env: { TEAMS_RATE_FACTOR: '1', ...env } });
  const { platform, link, core, ada, addPerson } = scene;
  const [prof, tom] = [await addPerson({ name: 'Prof' }), await addPerson({ name: 'Tom' })];
  const create = (number = 1, changes = {}) =>
    platform.rooms.create(link, {
      ...round,
      number,
      teamName: `Team ${number}`,
      members: [ada.userId, tom.userId],
      staff: [prof.userId],
      mayExist: false,
      ...changes,
    });

  /** As the job runner does: again after each `unavailable`, when the wait that it names is over. */
  async function createInTheEnd(number = 1, changes = {}) {
    for (let tries = 0; tries < 40; tries++) {
      try {
        return await create(number, { mayExist: tries > 0, ...changes });
      } catch (error) {
        if (error.code !== 'unavailable') throw error;
        core.clock.time += error.retryAfterMs ?? 500;
      }
    }
    throw new Error('The room was never made.');
  }
  return { ...scene, prof, tom, create, createInTheEnd, kinds: () => scene.rooms().map(({ kind }) => kind) };
}

const chatsOnly = { TEAMS_CHANNEL_CAP: '0' };

describe.each([
  ['channel', 'createChannel', {}],
  ['chat', 'createChat', chatsOnly],
])('a %s', (kind, route, env) => {
  it.each([{ status: 429 }, { status: 503 }, { after: 502 }, { after: 'drop' }, { after: 202 }])(
    'is made once when its creation meets %o',
    async (fault) => {
      const { teams, rooms, createInTheEnd } = await setUpRooms(env);
      teams.failNext(route, fault);
      const room = await createInTheEnd();
      expect(rooms()).toMatchObject([{ id: room.id, kind }]);
      expect(room.url).toMatch(/^https:\/\/teams\.microsoft\.com\//);
      expect(teams.callsTo(route)).toHaveLength(fault.after ? 1 : 2);
    },
  );

  it('is not asked for again while a lost one may still turn up, even under a new title', async () => {
    const { teams, tenant, core, create } = await setUpRooms(env);
    teams.failNext(route, { after: 'drop' });
    await expect(create()).rejects.toMatchObject({ code: 'unavailable' });
    const [made] = tenant.rooms.values();
    made.hidden = true;
    const again = () => create(1, { mayExist: true, courseTitle: 'Soft Matter', members: [] });
    await expect(again()).rejects.toMatchObject({ retryAfterMs: 30_000 });
    core.clock.time += 30_000;
    made.hidden = false;
    expect(await again()).toMatchObject({ id: made.id });
    expect(teams.callsTo(route)).toHaveLength(1);
  });

  it('is made for the rest when one member has left, one is a guest and one is listed twice', async () => {
    const { teams, tenant, platform, link, ada, tom, prof, rooms, create } = await setUpRooms(env);
    const guest = teams.addPerson({ name: 'Guest', guest: true });
    await platform.directory(link);
    tenant.users.delete(tom.userId);
    const members = [ada.userId, ada.userId, tom.userId, guest.userId, prof.userId];
    const room = await create(1, { members });
    const problems = await platform.rooms.setMembers(link, room, members, []);
    expect(problems).toEqual([{ userId: tom.userId, reason: expect.stringMatching(/could not be added/) }]);
    expect(rooms()).toMatchObject([{ kind, members: [prof.userId, ada.userId, guest.userId] }]);
  });

  it('stops the run, naming the permission that is missing, and works once it is granted', async () => {
    const { tenant, create, kinds } = await setUpRooms(env);
    const needed = kind === 'chat' ? 'Chat.Create' : 'Channel.Create';
    tenant.permissions = tenant.permissions.filter((permission) => permission !== needed);
    await expect(create()).rejects.toMatchObject({ code: 'forbidden', message: expect.stringContaining(needed) });
    tenant.permissions.push(needed);
    await create(1, { mayExist: true });
    expect(kinds()).toEqual([kind]);
  });
});

describe('channels', () => {
  it('are owned by the first instructor who is in the class team, and are not made without one', async () => {
    const { addPerson, prof, rooms, create } = await setUpRooms();
    const ta = await addPerson({ name: 'TA' });
    await create(1, { staff: [prof.userId, ta.userId] });
    prof.user.inTeam = false;
    await create(2, { staff: [prof.userId, ta.userId] });
    expect(rooms().map(({ owners }) => owners)).toEqual([[prof.userId], [ta.userId]]);
    await expect(create(3)).rejects.toMatchObject({ code: 'forbidden', message: expect.stringMatching(/owner/) });
  });

  it('are not replaced by a chat when ours holds its name but is slow to be listed', async () => {
    const { teams, tenant, core, create, kinds } = await setUpRooms();
    teams.failNext('createChannel', { after: 'drop' });
    await create().catch(() => {});
    const [made] = tenant.rooms.values();
    made.hidden = true;
    core.clock.time += 60_000;
    await expect(create(1, { mayExist: true })).rejects.toMatchObject({ code: 'unavailable' });
    made.hidden = false;
    expect(await create(1, { mayExist: true })).toMatchObject({ id: made.id });
    expect(kinds()).toEqual(['channel']);
  });

  it('say how to mend one that was deleted', async () => {
    const { tenant, platform, link, create } = await setUpRooms();
    const room = await create();
    tenant.rooms.get(room.id).deleted = true;
    await expect(platform.rooms.setMembers(link, room, [], [])).rejects.toThrow(/restore it/);
    await platform.rooms.archive(link, room);
  });

  it('follow no paging link to another host', async () => {
    const { teams, create } = await setUpRooms();
    const elsewhere = await startFakeTeams();
    const link = `${elsewhere.tenant.origin}/v1.0/teams/1/channels`;
    teams.failNext('listChannels', { after: ({ body }) => void Object.assign(body, { '@odata.nextLink': link }) });
    await expect(create()).rejects.toMatchObject({ code: 'refused' });
    expect(elsewhere.calls).toEqual([]);
    await elsewhere.stop();
  });

  it('get a valid name from any title', () => {
    const title = fc.string({
      unit: fc.oneof(fc.constantFrom(...'._ -/:"#🎓\n', '_vti_'), fc.string({ unit: 'binary', maxLength: 1 })),
      maxLength: 80,
      size: 'max',
    });
    const isValid = (teamName, courseTitle) => {
      const name = roomName({ ...round, number: 500, teamName, courseTitle });
      expect(name).toMatch(/^[^_.\s][^~#%&*{}+/\\:<>?|'",\p{Cc}]* \(ab12c-500\)$/u);
      expect([name.length <= 50, name.isWellFormed(), /\.\.|_vti_/.test(name)]).toEqual([true, true, false]);
    };
    fc.assert(fc.property(title, title, isValid), { seed: 5, numRuns: 300 });
  });
});

describe('the channel cap', () => {
  it("counts the team's other private channels, and gives every team a chat if the round would pass it", async () => {
    const { create, kinds } = await setUpRooms({ TEAMS_CHANNEL_CAP: '4' });
    await create(1);
    await create(2);
    await create(1, { tag: 'later', teamCount: 3 });
    await create(1, { tag: 'small', teamCount: 2 });
    expect(kinds()).toEqual(['channel', 'channel', 'chat', 'channel']);
  });

  it.each([400, 403, 502])('turns to group chats when it is met midway as HTTP %i', async (capStatus) => {
    const { teams, tenant, createInTheEnd, kinds } = await setUpRooms();
    Object.assign(tenant, { privateChannelCap: 2, capStatus });
    for (const number of [1, 2, 3]) await createInTheEnd(number);
    const asked = teams.callsTo('createChannel').length;
    await createInTheEnd(4);
    expect(kinds()).toEqual(['channel', 'channel', 'chat', 'chat']);
    expect(teams.callsTo('createChannel')).toHaveLength(asked);
  });

  it.each([
    [29, 'channel'],
    [30, 'chat'],
  ])('takes three 502s in a team with %i private channels to call for a %s', async (count, kind) => {
    const { teams, tenant, createInTheEnd, kinds } = await setUpRooms();
    for (let i = 0; i < count; i++)
      tenant.rooms.set(i, { id: `${i}`, kind: 'channel', name: `${i}`, members: new Map(), messages: [] });
    teams.failNext('createChannel', ...Array(3).fill({ status: 502 }));
    await createInTheEnd();
    expect(kinds().slice(count)).toEqual([kind]);
  });
});

describe('group chats', () => {
  it('get the bot, then its welcome, though it is refused at first', async () => {
    const { teams, platform, link, rooms, create } = await setUpRooms(chatsOnly);
    const room = await create();
    teams.failNext('send', { status: 403, code: 'BotNotInConversationRoster' });
    await platform.rooms.post(link, room, text('Welcome.'));
    await platform.rooms.post(link, room, text('Again.'));
    expect(rooms()[0].messages).toEqual(['Welcome.', 'Again.']);
  });

  it('do without a welcome where the app is not in the catalog', async () => {
    const { tenant, platform, link, rooms, core, create } = await setUpRooms(chatsOnly);
    tenant.catalogId = null;
    await platform.rooms.post(link, await create(), text('Welcome.'));
    expect(rooms()[0].messages).toEqual([]);
    expect(core.logged).toContainEqual(
      expect.objectContaining({ level: 'warn', message: expect.stringMatching(/doctor/) }),
    );
  });

  it('change members in place', async () => {
    const { platform, link, addPerson, ada, tom, prof, rooms, create } = await setUpRooms(chatsOnly);
    const jo = await addPerson({ name: 'Jo' });
    expect(await platform.rooms.setMembers(link, await create(), [ada.userId, jo.userId], [tom.userId])).toEqual([]);
    expect(rooms()).toMatchObject([{ members: [prof.userId, ada.userId, jo.userId] }]);
  });
});
