import type { Course } from '../../course/courses/course.js';
import { counted } from './format.js';

/** An email cannot be answered to the bot, so it never says what to type. It sends its reader to their page. */
export const mailWords = {
  inviteSubject: (title: string): string => `${title}: choose your teammates`,
  reminderSubject: (title: string): string => `Reminder: choose your teammates for ${title}`,
  teamSubject: (title: string, changed: boolean): string =>
    `${title}: ${changed ? 'news about your team' : 'your team'}`,
  linkSubject: (title: string): string => `${title}: your link`,
  replySubject: (title: string): string => `${title}: the staff have replied`,
  newsSubject: (title: string): string => `${title}: news for you`,

  ask: "On your page, name up to two classmates you'd like to work with. Only teaching staff see your answer.",
  answered: 'There is an answer for you already. You can see it and change it on your page.',
  reminder: (unconfirmed: boolean): string =>
    unconfirmed ? "You gave names but haven't confirmed them, so they don't count yet." : "You haven't answered yet.",
  nomineeLeft: (title: string, deadline: string | null): string =>
    `Someone you asked for is no longer on the list for ${title}. You can choose another classmate until ${deadline ?? 'teams are formed'}.`,
  ifProblem: 'If something goes wrong in your team, you can tell the teaching staff privately on your page.',
  link: (title: string): string => `Here is the link that you asked for. It opens your page for ${title}.`,
  reply: 'The teaching staff have replied to your note. Their words are on your page, and are kept out of email.',
  notAsked: "If you didn't ask for it, you needn't do anything.",
  choose: 'Choose teammates',
  openPage: 'Open your page',
  private: "This link signs you in as yourself, so please don't forward this email.",
  toStudent: (course: string, takesReplies: boolean): string =>
    `Sent by formteams for ${course}. ${takesReplies ? 'A reply goes to your instructor, and does not count as an answer.' : 'Replies are not read.'}`,
  stop: 'Stop reminders for this course',

  staffSubject: (title: string, what: string): string => `${title}: ${what}`,
  openCourse: 'Open the course',
  signIn: ({ lms }: Course): string =>
    `The link signs nobody in. If it doesn't let you in, ${lms ? 'open formteams from your course in the LMS' : 'sign in as you usually do'}.`,
  toStaff: (course: string): string =>
    `Sent by formteams because you teach ${course}, and it could not tell you in chat. To change or stop this, open Settings, then Email.`,
  reached: (reached: number, students: number): string => `reached ${reached} of ${students}`,
  whoAndWhy: "The course's page says who was not reached, why, and what to do.",
  published: (teams: number, faults: number): Headline => [
    'the teams are published',
    `Published ${counted(teams, 'team')}.${faults > 0 ? ' Not everything worked. The page says what did not, and can try it again.' : ''}`,
  ],
};

type Headline = [subject: string, body: string];

const headlines: Record<string, Headline> = {
  drafted: ['a draft is ready', 'A draft of the teams is waiting for you. Students see nothing until you publish it.'],
  held: [
    'the teams are waiting for you',
    'The deadline has passed, and the teams are formed but not published. The page says why.',
  ],
  'not-formed': [
    'the teams could not be formed',
    'The teams could not be formed. The page says why, and what to change.',
  ],
  turnout: [
    'too few have had their say',
    'The deadline is near. As things stand, too few students have had their say for the teams to be published by themselves.',
  ],
  note: [
    'a student has written to the staff',
    'A student has written to the teaching staff. Their name and their words are on the page, and are kept out of email.',
  ],
  synced: ['the roster was read', 'The roster was read from your LMS. The page shows the class as it is now.'],
  'not-synced': [
    'the roster could not be read',
    'The roster could not be brought up to date from your LMS. The page says why.',
  ],
  'survey-reached': [
    'students have been asked about their teams',
    'The Ratings tab says how many were reached, who was not, and why.',
  ],
  'survey-ended': [
    'a check-in or peer review has closed',
    'The Ratings tab has the answers, with the teams that need attention first.',
  ],
  archived: ['the channels are archived', 'The channels that were left are now archived.'],
  'not-archived': [
    'some channels are not archived',
    'Some channels could not be archived. The page says why, and can try again.',
  ],
};

export const staffHeadline = (kind: string): Headline =>
  headlines[kind] ?? ['there is news', "There is news for the teaching staff on the course's page."];
