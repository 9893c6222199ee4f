import { surveysOf } from '../../course/assessment/survey.js';
import { notesFrom } from '../../course/inbox/notes.js';
import { teammateEmails } from '../../course/people/classmates.js';
import { gradeOf } from '../../course/people/member.js';
import { getProfile } from '../../course/people/profiles.js';
import { myTeams } from '../../course/publishing/my-team.js';
import { studentsOf } from '../../course/team-sets/students.js';
import { titleOf } from '../../course/team-sets/team-set.js';
import { defaultSettings, isolationRule } from '../../formation/settings.js';
import { hasTopics } from '../../formation/topics/topic.js';
import { list, note, type Part } from '../message.js';
import { aboutWords } from '../words/about.js';
import { studentWords } from '../words/student.js';
import { surveyWords } from '../words/surveys.js';
import { timeAndTopicAims } from '../words/times-and-topics.js';
import { furtherQuestions } from './further-questions.js';
import { choicesOf, namesOf, type StudentContext } from './student-turn.js';

export function helpFor({ openSet, student }: StudentContext): Part {
  return [aboutWords.helpIntro(openSet !== null, student.course.strictNames), list(aboutWords.help(openSet !== null))];
}

export async function teamEmails({ context, student, sets }: StudentContext): Promise<Part> {
  const teams = await myTeams(context, student);
  if (student.course.hidesEmails) return studentWords.emailsHidden;
  if (teams.length === 0) return studentWords.noTeamYet;
  const each = sets
    .filter((set) => teams.some(({ setId }) => setId === set.id))
    .map(async (set) => [
      studentWords.emailsOf(titleOf(student.course, set, sets)),
      list(((await teammateEmails(context, student, set)) ?? []).map(studentWords.emailLine), 60),
    ]);
  return Promise.all(each);
}

export function howTeamsAreMade({ set, roster, student }: StudentContext): Part {
  const settings = set?.settings ?? defaultSettings;
  const aims = aboutWords.aims({
    isolation: isolationRule(settings, studentsOf(set, roster).length),
    usesGrades: roster.pool.some((member) => gradeOf(student.course, member) !== null),
    bySection: settings.bySection,
  });
  const size = settings.teamCount === null && !hasTopics(settings) ? settings.size : null;
  return [aboutWords.howIntro(size), list([...timeAndTopicAims(settings), ...aims]), aboutWords.howOutro];
}

/** Says that a grade or a gender is held, and never which. */
export async function whatIsStored(studentContext: StudentContext): Promise<Part> {
  const { context, student, sets, answer } = studentContext;
  const { course, member } = student;
  const profile = await getProfile(context, course.id, member.id);
  const further = studentContext.set ? await furtherQuestions(studentContext, studentContext.set) : [];
  const surveys = (await Promise.all(sets.map(({ id }) => surveysOf(context, id)))).flat();
  const items = aboutWords.stored({
    member,
    hasGrade: member.grades.lms !== null || member.grades.file !== null,
    ownGender: profile.gender === null ? null : profile.gender === 'undisclosed' ? 'withheld' : 'stated',
    choices: answer.answeredAt === null ? null : namesOf(choicesOf(studentContext)),
    hasOtherSets: sets.length > 1,
    team: (await myTeams(context, student)).at(-1)?.name ?? null,
    notes: (await notesFrom(context, course.id, member.id)).length,
    platform: studentContext.platform,
  });
  return [
    aboutWords.storedIntro(course.title),
    list([
      ...items,
      ...further.flatMap(({ isAnswered, text }) => (isAnswered ? text : [])),
      ...(surveys.length > 0 ? [surveyWords.stored] : []),
    ]),
    aboutWords.whoSees,
    note(aboutWords.retention(context.retentionDays)),
  ];
}
