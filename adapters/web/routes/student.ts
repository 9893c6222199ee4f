import { z } from 'zod';
import { choiceWords } from '../../../src/bot/words/choices.js';
import { notesFrom } from '../../../src/course/inbox/notes.js';
import { searchClassmates, teammateEmails } from '../../../src/course/people/classmates.js';
import { addressOf } from '../../../src/course/people/identities.js';
import { isInPool } from '../../../src/course/people/member.js';
import { type MyTeam, myTeams } from '../../../src/course/publishing/my-team.js';
import { isInSet } from '../../../src/course/team-sets/students.js';
import { getSet, isOpen, needsName, setsOf } from '../../../src/course/team-sets/team-set.js';
import type { Platform } from '../../../src/ports/chat.js';
import { forStudent, forWriter, type Route } from '../route.js';
import { withRoundId } from '../set-view.js';
import { type OwnSurveyView, ownSurveyViews } from './own-surveys.js';

/** Built field by field, so that nothing reaches a student by being added to a record. */
export interface StudentView {
  title: string;
  timeZone: string;
  /** The team sets that are taking their choices. A name is null where the course's title says enough. */
  open: { setId: string; name: string | null; deadline: number | null }[];
  /** Their team in each live set, oldest first. */
  teams: (MyTeam & { showsSet: boolean /** In the order of `teammates`. */; emails: (string | null)[] })[];
  /** Of the latest open set, and the latest team. */
  isOpen: boolean;
  deadline: number | null;
  team: (MyTeam & { roundId: string; roundName: string }) | null;
  /** The check-ins and peer reviews that take their answer, have closed lately, or have feedback. */
  surveys: OwnSurveyView[];
  /** Their notes to the staff, oldest first, with the replies. */
  notes: { id: string; messages: { id: string; isReply: boolean; text: string; at: number }[] }[];
  /** False for a student whom the staff have left out of teams. */
  isPlaced: boolean;
  /** Null when the course uses no chat platform. */
  chat: { platform: Platform; isLinked: boolean } | null;
}

export const studentRoutes: Route[] = [
  forWriter('GET /courses/:course/me', async ({ context }, student): Promise<StudentView> => {
    const { course, member } = student;
    const sets = await setsOf(context, course.id);
    const shown = new Set(sets.filter((set) => needsName(set, sets)).map(({ id }) => id));
    const open = sets
      .filter((set) => isOpen(set, context.now()) && isInSet(set, member))
      .map(({ id, name, deadline }) => ({ setId: id, name: shown.has(id) ? name : null, deadline }));
    const teams = isInPool(member) ? await myTeams(context, student) : [];
    const latest = teams.at(-1);
    return {
      title: course.title,
      timeZone: course.timeZone,
      open,
      teams: await Promise.all(
        teams.map(async (team) => {
          const contacts = await teammateEmails(context, student, await getSet(context, team.setId));
          return {
            ...team,
            showsSet: teams.length > 1 || shown.has(team.setId),
            emails: contacts?.map(({ email }) => email) ?? [],
          };
        }),
      ),
      surveys: await ownSurveyViews(context, student),
      notes: (await notesFrom(context, course.id, member.id)).map(({ id, messages }) => ({
        id,
        messages: messages.flatMap(({ id: own, staffId, text, at }) =>
          text ? { id: own, isReply: staffId !== null, text, at } : [],
        ),
      })),
      isPlaced: isInPool(member),
      isOpen: open.length > 0,
      deadline: open.at(-1)?.deadline ?? null,
      team: latest ? { ...withRoundId(latest), roundName: latest.setName } : null,
      chat: course.chat && {
        platform: course.chat.platform,
        isLinked: (await addressOf(context, course, member.id)) !== null,
      },
    };
  }),
  // A POST, so that the names typed stay out of proxies' logs.
  forStudent('POST /courses/:course/classmates', async ({ context, body }, student) => {
    const { typed } = await body(z.object({ typed: z.string().trim().max(200) }));
    const { people, minutesToWait } = await searchClassmates(context, student, typed);
    const hint =
      minutesToWait > 0 ? choiceWords.tooManyLookUps(minutesToWait) : 'Nobody whom you can choose has that name.';
    return { people, hint: people.length > 0 ? null : hint };
  }),
];
