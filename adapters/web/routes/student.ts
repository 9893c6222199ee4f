import { addressOf } from '../../../src/course/identities.js';
import { type MyTeam, myTeam } from '../../../src/course/my-team.js';
import { currentRound, isOpen } from '../../../src/course/rounds.js';
import type { Platform } from '../../../src/ports/chat.js';
import { forStudent, type Route } from '../route.js';

/** Built field by field, so that nothing reaches a student by being added to a record. */
export interface StudentView {
  title: string;
  timeZone: string;
  /** Whether choices are being taken. */
  isOpen: boolean;
  deadline: number | null;
  team: MyTeam | null;
  /** Null when the course uses no chat platform. */
  chat: { platform: Platform; isLinked: boolean } | null;
}

export const studentRoutes: Route[] = [
  forStudent('GET /courses/:course/me', async ({ context }, student): Promise<StudentView> => {
    const { course, member } = student;
    const round = await currentRound(context, course.id);
    const open = round !== null && isOpen(round, context.now());
    return {
      title: course.title,
      timeZone: course.timeZone,
      isOpen: open,
      deadline: open ? round.deadline : null,
      team: await myTeam(context, student),
      chat: course.chat && {
        platform: course.chat.platform,
        isLinked: (await addressOf(context, course, member.id)) !== null,
      },
    };
  }),
];
