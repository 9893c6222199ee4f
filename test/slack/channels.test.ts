import { describe, expect, it } from 'vitest';
import { channelName } from '../../adapters/slack/channel-name.js';
import { startWorkspace } from './workspace.js';

const request = {
  tag: 'ab12c',
  number: 3,
  courseTitle: 'Polymer Physics',
  teamName: 'Team 3',
  teamCount: 20,
  members: [],
  staff: [],
  mayExist: false,
};
const name = 'polymer-physics-team-3-ab12c';

async function start() {
  const workspace = await startWorkspace();
  const { platform, link, slack } = workspace;
  return {
    ...workspace,
    create: (changes = {}) => platform.rooms.create(link, { ...request, ...changes }),
    setMembers: (room, wanted, unwanted = []) => platform.rooms.setMembers(link, room, wanted, unwanted),
    names: () => slack.rooms().map((room) => room.name),
  };
}

it.each([
  [{}, name],
  [{ teamName: 'Team 03' }, name],
  [{ courseTitle: "Müller's Lab: R&D", teamName: 'Section B, Team 13' }, 'mullers-lab-r-d-section-b-team-13-3-ab12c'],
  [{ courseTitle: '高分子物理' }, 'gao-fen-zi-wu-li-team-3-ab12c'],
  [{ courseTitle: '???', teamName: '3' }, 'team-3-ab12c'],
])('names the channel for %o', (changes, expected) => {
  expect(channelName({ ...request, ...changes }, 1)).toBe(expected);
});

describe('a channel is never doubled', () => {
  it.each(['drop', 502])('when it was made and the answer was %s', async (after) => {
    const { slack, create, names } = await start();
    slack.failOnce('conversations.create', { after });
    await expect(create()).rejects.toMatchObject({ code: 'unavailable' });
    expect(await create({ mayExist: true })).toMatchObject({ id: slack.rooms()[0].id, name });
    expect(names()).toEqual([name]);
    expect(slack.callsTo('conversations.create')).toHaveLength(1);
  });

  it('when an earlier request takes effect just after we looked', async () => {
    const { slack, create, names } = await start();
    const { workspace } = slack;
    slack.failOnce('conversations.list', {
      after: () => void workspace.addChannel({ name, creator: workspace.botUserId }),
    });
    await create({ mayExist: true });
    expect(names()).toEqual([name]);
  });

  it('when two processes ask at once', async () => {
    const { create, names } = await start();
    const [first, second] = await Promise.all([create(), create()]);
    expect(first).toEqual(second);
    expect(names()).toEqual([name]);
  });

  it('when it has been renamed and archived, and lies on the second page', async () => {
    const { slack, create } = await start();
    const creator = slack.workspace.botUserId;
    for (let i = 0; i < 600; i++) slack.workspace.addChannel({ name: `old-${i}`, creator });
    const { id } = slack.workspace.addChannel({ name: 'the-best', previous_names: [name], is_archived: true, creator });
    expect(await create({ mayExist: true })).toMatchObject({ id, name: 'the-best' });
  });
});

describe("someone else's channel of the same name", () => {
  it.each([
    ['private', {}],
    ['public', { is_private: false }],
    ['archived', { is_archived: true }],
    ['with the bot invited', { members: ['U0FORMTEAMS'] }],
  ])('is left alone when %s', async (_, fields) => {
    const { slack, ada, create, names } = await start();
    slack.workspace.addChannel({ name, creator: ada.userId, ...fields });
    const room = await create();
    expect(room.name).toBe(`${name}-2`);
    expect(await create({ mayExist: true })).toEqual(room);
    expect(names()).toEqual([name, `${name}-2`]);
  });
});

it('stops the round, and says who can help, where the workspace forbids private channels', async () => {
  const { slack, create } = await start();
  slack.workspace.restricted.add('create');
  await expect(create()).rejects.toMatchObject({
    code: 'forbidden',
    message: expect.stringContaining('workspace owner'),
  });
});

describe('members', () => {
  it.each([false, true])(
    'says why guests and leavers stay out, and invites the rest (silently: %s)',
    async (silently) => {
      const { slack, ada, create, setMembers } = await start();
      slack.workspace.invitesSilently = silently;
      const outsiders = [{ is_restricted: true }, { is_ultra_restricted: true }, { deleted: true }].map(
        (fields) => slack.addPerson(fields).userId,
      );
      const refusals = await setMembers(await create(), [...outsiders, ada.userId]);
      expect(refusals).toEqual(
        ['are a guest', 'single-channel guest', 'deactivated'].map((words, i) => ({
          userId: outsiders[i],
          reason: expect.stringContaining(words),
        })),
      );
      expect(slack.rooms()[0].members).toEqual([ada.userId]);
    },
  );

  it('invites 250 people in three calls, and writes nothing the second time', async () => {
    const { slack, create, setMembers } = await start();
    const ids = Array.from({ length: 250 }, () => slack.addPerson({}).userId);
    const room = await create();
    expect(await setMembers(room, ids)).toEqual([]);
    expect(await setMembers(room, ids, ['U0GONE'])).toEqual([]);
    expect(slack.rooms()[0].members).toEqual(ids);
    expect(slack.callsTo('conversations.invite')).toHaveLength(3);
    expect(slack.callsTo('conversations.kick')).toEqual([]);
  });

  it('reports a removal that the workspace forbids', async () => {
    const { slack, ada, create, setMembers } = await start();
    const room = await create();
    await setMembers(room, [ada.userId]);
    slack.workspace.restricted.add('kick');
    expect(await setMembers(room, [], [ada.userId])).toEqual([
      { userId: ada.userId, reason: expect.stringMatching(/still in its channel.*owner/) },
    ]);
  });

  it('blames an archived channel or an outage, and not the students', async () => {
    const { slack, ada, link, platform, create, setMembers } = await start();
    const room = await create();
    slack.failOnce('conversations.invite', { error: 'internal_error' });
    await expect(setMembers(room, [ada.userId])).rejects.toMatchObject({ code: 'unavailable' });
    await platform.rooms.archive(link, room);
    await expect(setMembers(room, [ada.userId])).rejects.toThrow('unarchive');
  });
});
