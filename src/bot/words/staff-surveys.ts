import { fewestRaters } from '../../course/assessment/feedback.js';
import { checkInQuestion, moodLabels } from '../../course/assessment/moods.js';
import type { ReleaseEffects } from '../../course/assessment/release.js';
import type { Platform } from '../../ports/chat.js';
import { counted, listed, someOf, typed } from './format.js';

export const staffSurveyLabels = {
  once: 'Ask once',
  weekly: 'Ask every week',
  again: 'Ask now',
  stop: 'Stop repeating',
  open: 'Open the peer review',
  release: 'Release feedback',
  updateTeams: 'Use the current teams',
};

/** What staff read about check-ins and peer reviews. */
export const staffSurveyWords = {
  aboutCheckIns: `A check-in asks each student "${checkInQuestion}", with the answers ${listed(Object.values(moodLabels).map((label) => `"${label}"`))}, and an optional comment. You see the teams that need attention first.`,
  opened: (name: string, deadline: string): string => `${name} is open until ${deadline}.`,
  sending: (students: number): string =>
    `I'm starting to ask ${counted(students, 'student')}, and will tell you how many I reached.`,
  onTheirPages: 'This course sends no messages, so tell the students that it is on their pages.',
  repeats: (days: number, next: string, until: string): string =>
    `It repeats every ${days === 7 ? 'week' : counted(days, 'day')}: next on ${next}, and not after ${until}.`,
  stopped: 'No more check-ins are scheduled.',
  closed: (name: string): string => `${name} has closed.`,
  stillOpenFor: (students: number): string => `${counted(students, 'student')} with an extension can still answer.`,
  answered: (answered: number, students: number): string => `${answered} of ${students} have answered.`,
  begun: (names: string[]): string => `Begun but not finished, so not counted: ${someOf(names, 15)}.`,
  outdated: (names: string[]): string => `Counted, with a new teammate still to rate: ${someOf(names, 15)}.`,
  waiting: (names: string[]): string => `No answer from: ${someOf(names, 15)}.`,
  notReached: (students: number): string => `I couldn't reach ${counted(students, 'student')}:`,
  attention: (teams: number): string =>
    teams > 0 ? `${counted(teams, 'team')} may need attention:` : 'No team shows signs of trouble.',
  onThePage: "The Ratings tab of the course's page has the rest.",

  confirmReview: (students: number, selfRatings: boolean, deadline: string): string =>
    `I'll ask ${counted(students, 'student')} to rate their teammates${selfRatings ? ' and themselves' : ''} by ${deadline}, on:`,
  otherSettings: (platform: Platform): string =>
    `Criteria are edited on the Ratings tab of the course's page. Here you can say ${typed(platform, 'peers open by Friday without self-ratings')}.`,
  noReview: (platform: Platform): string =>
    `This team set has had no peer review. ${typed(platform, 'peers open')} starts one.`,
  noCheckIn: (platform: Platform): string =>
    `This team set has had no check-in. ${typed(platform, 'checkin now')} starts one.`,
  flags: (flags: number): string =>
    flags > 0 ? `${counted(flags, 'flag')}. A flag is a reason to look, and changes no mark:` : 'No flags.',
  moved: (names: string[]): string =>
    `Since it opened, ${someOf(names, 10)} changed team or joined one. Everyone still rates the team that they were in.`,
  teamsUpdated:
    'It now follows the current teams. Every rating is kept, and whoever has a new teammate is being asked to rate them.',
  extendedFor: (name: string, deadline: string): string => `${name} can answer until ${deadline}.`,
  release: ({ students, tooFew, comments }: ReleaseEffects): string =>
    `${counted(students, 'student')} would get a rounded average for each criterion, and ${counted(comments, 'comment')} without names.${tooFew > 0 ? ` ${counted(tooFew, 'student')} would get nothing, as fewer than ${fewestRaters} others rated them.` : ''}`,
  readFirst:
    "Read the comments first, on the Ratings tab of the course's page, where you can hide any. What students have read can't be taken back.",
  released: (students: number): string => `Feedback is released to ${counted(students, 'student')}.`,
  alreadyReleased:
    'Its feedback is already released, and will not change. Whoever answers now may have read their own.',
  isReleased: 'Its feedback is released.',
  noneOpen: (platform: Platform): string =>
    `The teams are published, and no check-in or peer review is open. ${typed(platform, 'peers extend Monday')} opens the latest peer review again.`,
  which: (platform: Platform, command: string): string =>
    `A check-in and a peer review are both open. Say ${typed(platform, `checkin ${command}`)} or ${typed(platform, `peers ${command}`)}.`,
};
