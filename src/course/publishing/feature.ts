import type { Feature } from '../feature.js';
import { teamOf } from '../forming/drafts.js';
import { identities } from '../people/identities.js';
import { memberRecordId } from '../people/member.js';
import { teamsWithout } from '../people/without.js';
import { changeSet, type Publication } from '../team-sets/team-set.js';
import { archiveHandler } from './archive-rooms.js';
import { lookHandler } from './deleted-rooms.js';
import { leaveHandler, leaveRooms } from './leave-rooms.js';
import { groupsHandler } from './lms-groups.js';
import { roomsHandler } from './room-requests.js';
import { roomStaff } from './room-staff.js';
import { roomHandler } from './room-sync.js';
import { type TeamRoom, teamRoomId, teamRooms } from './rooms.js';

export const publishingFeature: Feature = {
  jobs: [archiveHandler, groupsHandler, leaveHandler, lookHandler, roomHandler, roomsHandler],
  ofCourse: [roomStaff],
  ofSet: [teamRooms],
  exportFromSet: async (_context, { member }, { publication }) => ({
    team: teamOf(publication?.teams ?? [], member.id)?.name ?? null,
  }),
  async eraseFromSet(context, { course, member }, set) {
    const identity = await identities.get(context.store, memberRecordId(course.id, member.id));
    if (identity) await leaveRooms(context, course, set, identity.userId);
    const isOthers = ({ memberId }: TeamRoom['problems'][number]): boolean => memberId !== member.id;
    for (const { teamKey, problems } of await teamRooms.find(context.store, { scope: set.id })) {
      if (problems.every(isOthers)) continue;
      await teamRooms.update(
        context.store,
        teamRoomId(set.id, teamKey),
        (room) => room && { ...room, problems: room.problems.filter(isOthers) },
      );
    }
    const without = <T extends Pick<Publication, 'teams'>>(had: T): T => ({
      ...had,
      teams: teamsWithout(had.teams, member),
    });
    await changeSet(context, set.id, ({ publication, formerTeams }) => ({
      publication: publication && {
        ...without(publication),
        before: publication.before && without(publication.before),
      },
      formerTeams: teamsWithout(formerTeams, member),
    }));
  },
};
