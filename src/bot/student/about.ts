import { getProfile } from '../../course/answers.js';
import { concerns } from '../../course/concerns.js';
import { myTeam } from '../../course/my-team.js';
import { gradeOf } from '../../course/problem.js';
import { defaultSettings, isolationRule } from '../../formation/settings.js';
import { list, note, type Part } from '../message.js';
import { aboutWords } from '../words/about.js';
import { choicesOf, namesOf, type View } from './visit.js';

export function helpFor({ openRound, student }: View): Part {
  return [
    aboutWords.helpIntro(openRound !== null, student.course.strictNames),
    list(aboutWords.help(openRound !== null)),
  ];
}

export function howTeamsAreMade({ round, roster, student }: View): Part {
  const settings = round?.settings ?? defaultSettings;
  const aims = aboutWords.aims({
    isolation: isolationRule(settings, roster.pool.length),
    usesGrades: roster.pool.some((member) => gradeOf(student.course, member) !== null),
    bySection: settings.bySection,
  });
  return [aboutWords.howIntro(settings.teamCount === null ? settings.size : null), list(aims), aboutWords.howOutro];
}

/** Says that a grade or a gender is held, and never which. */
export async function whatIsStored(view: View): Promise<Part> {
  const { context, student, round, answer } = view;
  const { course, member } = student;
  const profile = await getProfile(context, course.id, member.id);
  const items = aboutWords.stored({
    member,
    hasGrade: member.grades.lms !== null || member.grades.file !== null,
    ownGender: profile.gender === null ? null : profile.gender === 'undisclosed' ? 'withheld' : 'stated',
    choices: answer.answeredAt === null ? null : namesOf(choicesOf(view)),
    hasEarlierRounds: round === null || round.number > 1,
    team: (await myTeam(context, student))?.name ?? null,
    concerns: round ? await context.store.count(concerns.name, { scope: round.id, tag: member.id }) : 0,
    platform: view.platform,
  });
  return [
    aboutWords.storedIntro(course.title),
    list(items),
    aboutWords.whoSees,
    note(aboutWords.retention(context.retentionDays)),
  ];
}
