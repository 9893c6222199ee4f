import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boards, rearranged } from '../../src/course/forming/drafts.js';
import { requestTask } from '../../src/course/forming/tasks.js';
import { eraseStudent } from '../../src/course/privacy/erase-student.js';
import { publishingChanges } from '../../src/course/publishing/changes.js';
import { publish, retryPublishing } from '../../src/course/publishing/publish.js';
import { takeBack, wayBack } from '../../src/course/publishing/take-back.js';
import { withKeys } from '../../src/course/publishing/team-keys.js';
import { setStatus } from '../../src/course/team-sets/status.js';
import { FormteamsError } from '../../src/errors.js';
import { hour, linkedClass } from './class.js';

/** "123 456" is two teams of three. */
const teamsOf = (text, names = []) =>
  text.split(' ').map((digits, i) => ({
    number: i + 1,
    name: names[i] ?? `Team ${i + 1}`,
    section: null,
    members: [...digits].map((digit) => `s${digit}`),
  }));

const keysAfter = (before, after) => {
  const teams = before.map((team) => ({ ...team, key: team.number }));
  return withKeys({ publication: { teams }, formerTeams: [] }, after);
};

describe("a team's key", () => {
  it.each([
    ['stays through a swap', '123 456', '124 356', [1, 2]],
    ['follows the people to another number', '123 456', '456 123', [2, 1]],
    ['stays with a pair whose second left the class', '12 34', '15 34', [1, 2]],
    ['is new for pairs that exchange partners', '12 34', '13 24', [3, 4]],
    ['is new for half of one team and half of another', '1234 5678', '1256 3478', [3, 4]],
    ['is new for a third of a team', '123456', '12 34 56', [4, 2, 3]],
    ['is new when only one of a team is left among newcomers', '123 456', '178 456', [3, 2]],
  ])('%s', (_what, before, after, keys) => {
    expect(keysAfter(teamsOf(before), teamsOf(after)).map(({ key }) => key)).toEqual(keys);
  });

  it('is never shared, nor given to mostly other people', () => {
    const grouping = fc
      .array(fc.integer({ min: 0, max: 3 }), { minLength: 9, maxLength: 9 })
      .map((homes) => [1, 2, 3].map((team) => homes.flatMap((home, id) => (home === team ? id : [])).join('')))
      .map((lists) => teamsOf(lists.join(' ')).filter(({ members }) => members.length > 0));
    const property = fc.property(grouping, grouping, (before, after) => {
      const teams = keysAfter(before, after);
      expect(new Set(teams.map(({ key }) => key)).size).toBe(teams.length);
      for (const { key, members } of teams) {
        const had = before.find(({ number }) => number === key)?.members ?? members;
        expect(2 * members.filter((id) => had.includes(id)).length).toBeGreaterThanOrEqual(members.length);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

async function published(first) {
  const made = await linkedClass(9);
  const { context, staffDoes, round, rooms, told } = made;
  context.solve = async () => ({ teams: teamsOf(first), warnings: [], curve: [], moves: [], baselines: {} });
  await staffDoes(requestTask, { kind: 'form', notify: false });
  const { id } = await round();
  const scene = {
    ...made,
    arrange: (text, names) =>
      boards.update(context.store, id, (board) => rearranged(id, board, { ...board, teams: teamsOf(text, names) })),
    publish: () => staffDoes(publish, { revision: null, notify: false }),
    takeBack: async () => staffDoes(takeBack, { run: (await staffDoes(wayBack)).run, notify: false }),
    inRooms: () =>
      rooms
        .map(({ members }) =>
          [...members]
            .map((userId) => userId.at(-1))
            .sort()
            .join(''),
        )
        .join(' '),
  };
  await scene.publish();
  told('team');
  return scene;
}

describe('publishing again', () => {
  it('says what it will do, does that, and leaves the rooms of ended teams alone', async () => {
    const { arrange, publish, staffDoes, inRooms, told } = await published('123 456 789');
    await arrange('123 47 58 69');
    const changes = await staffDoes(publishingChanges);
    expect(changes).toMatchObject({
      isFirst: false,
      rooms: { made: ['Team 2', 'Team 3', 'Team 4'], changed: [], leftAlone: ['Team 2', 'Team 3'] },
    });
    expect(changes.moves).toHaveLength(6);
    await publish();
    expect(told('team')).toEqual(changes.told.toSorted());
    expect(inRooms()).toBe('123 456 789 69 47 58');

    await arrange('123 456 789');
    expect((await staffDoes(publishingChanges)).rooms.made).toEqual([]);
    await publish();
    expect(inRooms()).toBe('123 456 789 69 47 58');
  });

  it("renames a team's room without a message, and a refusal costs nobody their place", async () => {
    const { arrange, publish, staffDoes, faults, rooms, told, inRooms } = await published('123 456 789');
    await arrange('123 457 689', ['Otters', 'Owls']);
    faults.rename = () => {
      throw new FormteamsError('forbidden', 'Not allowed.');
    };
    await publish();
    expect([inRooms(), told('team').length]).toEqual(['123 457 689', 6]);
    expect((await staffDoes(setStatus)).publishing.teams[0].error).toMatch(/not be renamed. Not allowed/);
    faults.rename = undefined;
    await staffDoes(retryPublishing, { notify: false });
    expect([rooms.map(({ renamedTo }) => renamedTo), told('team')]).toEqual([['Otters', 'Owls', undefined], []]);
  });
});

describe('taking back', () => {
  it('a first publication tells everyone and empties the rooms, which the same teams get again', async () => {
    const { takeBack, publish, round, inRooms, told } = await published('123 456 789');
    await takeBack();
    expect([await round(), inRooms(), told('team').length]).toMatchObject([
      { state: 'drafted', publication: null },
      '  ',
      9,
    ]);
    await publish();
    expect([(await round()).state, inRooms(), told('team').length]).toEqual(['published', '123 456 789', 9]);
  });

  it('a later one gives students their earlier teams and rooms, once', async () => {
    const { arrange, takeBack, publish, round, inRooms, told } = await published('123 456 789');
    await arrange('123 47 58 69');
    await publish();
    await publish();
    told('team');
    await takeBack();
    expect([(await round()).state, inRooms(), told('team').length]).toEqual(['published', '123 456 789   ', 6]);
    await expect(takeBack()).rejects.toThrow(/no way back/);
  });

  it('in an outage says nothing to those who never heard of the mistake', async () => {
    const { arrange, takeBack, publish, faults, settle, told } = await published('123 456 789');
    await takeBack();
    told('team');
    faults.send = (userId) => {
      if (userId !== 'U-s1') throw new FormteamsError('unavailable', 'It is down.');
    };
    await arrange('147 258 369');
    await publish();
    await takeBack();
    faults.send = undefined;
    await settle(hour);
    expect(told('team')).toEqual(['s1', 's1']);
  });

  it('reports a room that cannot be emptied', async () => {
    const { arrange, takeBack, publish, platform, staffDoes } = await published('123 456 789');
    await arrange('147 258 369');
    await publish();
    platform.rooms.setMembers = async (_link, _room, wanted, unwanted) =>
      wanted.length > 0 ? [] : [{ userId: unwanted[0], reason: 'Only admins may remove people.' }];
    await takeBack();
    const { roomsDone, teams } = (await staffDoes(setStatus)).publishing;
    expect([roomsDone, teams.at(-1).name, teams.at(-1).problems.length]).toEqual([3, 'team-6', 1]);
  });
});

it('erasing a student takes them out of former teams and the way back', async () => {
  const { arrange, publish, staffDoes, round } = await published('123 456 789');
  await arrange('147 258 369');
  await publish();
  await staffDoes(eraseStudent, 's5');
  expect(JSON.stringify(await round())).not.toContain('"s5"');
});
