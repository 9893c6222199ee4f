import { fewestRaters } from '../../course/assessment/feedback.js';
import { checkInQuestion } from '../../course/assessment/moods.js';
import { counted } from './format.js';

export const surveyLabels = {
  comment: 'Anything to add? (optional)',
  send: 'Send to the staff',
  save: 'Save',
  rate: 'Rate your teammates',
  change: 'Change my ratings',
  changeAnswer: 'Change my answer',
  addComments: 'Add comments',
  saveComments: 'Save comments',
  feedback: 'See my feedback',
  self: 'You',
};

/** What students read about check-ins and peer reviews. */
export const surveyWords = {
  checkIn: (team: string, title: string): string => `${checkInQuestion} This is about ${team} in ${title}.`,
  whoSeesCheckIn: "The teaching staff see your answer, with your name. Your teammates don't.",
  checkedIn: (label: string, title: string, deadline: string): string =>
    `Saved for ${title}: ${label}. You can change that until ${deadline}.`,
  helpAsked: "I've told the teaching staff that your team needs help.",
  checkInClosed: (name: string): string => `${name} has closed, so I couldn't save that.`,
  lateAnswer: (name: string, label: string): string => `My answer to ${name}: ${label}`,
  noComment: 'There was no comment, so I sent nothing. Your answer stands.',
  notTyped: "I'm still waiting for your answer to this, which I can't take from a message.",
  whichCheckIn: 'You have more than one check-in open. Press the answer under the one that you mean.',

  timetable: (name: string, title: string, deadline: string): string =>
    `${name} for ${title} is open until ${deadline}.`,
  extended: 'The staff have given you longer.',
  ask: (team: string, selfRatings: boolean): string =>
    `Please rate ${selfRatings ? 'yourself and ' : ''}your teammates in ${team}. It takes about a minute.`,
  whoSeesReview: `The teaching staff see who gave each rating and comment, and may use the ratings to adjust marks. Your teammates are never shown your ratings, though in a team of two or three a mark can hint at them. If the staff release feedback, someone whom ${fewestRaters} or more others rated sees a rounded average, and the comments on them without names.`,
  reminder: "You haven't answered yet.",
  part: (part: number, parts: number): string => `Part ${part} of ${parts}.`,
  draft: (left: number): string =>
    `Your ratings so far are saved. They count once you have given the last ${counted(left, 'rating')}.`,
  newTeammate: (left: number): string =>
    `Your team has changed. Your earlier ratings are kept, and there ${left === 1 ? 'is' : 'are'} ${left} more to give.`,
  saveAgain: 'Your ratings are kept as a draft. Save them again, and they count.',
  partSaved: 'Saved.',
  done: (name: string, title: string, deadline: string): string =>
    `Your ratings in ${name} for ${title} are saved, and they count. You can change them until ${deadline}.`,
  gone: 'Someone on that form is no longer in your team, so what it said of them was left out.',
  aboutComments:
    'Comments are optional. Write what would help them, in words that you would be happy for them to read.',
  commentOn: (name: string): string => `Comment on ${name}`,
  commentsSaved: 'Your comments are saved.',
  urgentComment:
    "One comment sounded serious, so I've passed it to the teaching staff, and it is kept from your teammates.",
  lateDraft: (name: string): string =>
    `${name} has closed, so your ratings don't count. I've kept them: if the staff give you longer, you only need to save them again.`,
  lateChange: (name: string): string => `${name} has closed, so your earlier answer stands.`,
  lateComment: "I've passed your comment to the teaching staff.",
  askForLonger: (name: string): string => `I missed the deadline for ${name}. Could I have longer?`,
  couldAsk: (request: string): string => `You could ask them: "${request}"`,
  closed: (name: string): string => `${name} has closed.`,
  ended: 'That check-in or peer review is no longer there, or is not for you.',

  feedback: (name: string, title: string): string => `Your feedback from ${name} for ${title}`,
  level: (criterion: string, level: number, levels: number, description: string): string =>
    `${criterion}: about ${level} of ${levels}. ${description}`,
  theirComments: 'Your teammates wrote, in no particular order:',
  aboutFeedback:
    'Each level is the one nearest to the average that your teammates gave you. If anything here worries you, message the staff.',
  hasFeedback: (name: string, title: string): string => `Your feedback from ${name} for ${title} is ready.`,
  noFeedback: (name: string): string =>
    `There is no feedback for you from ${name}. With fewer than ${fewestRaters} teammates rating you, it could be traced to one of them.`,
  notReleased: (name: string): string => `The staff have not released feedback from ${name}.`,
  stored: 'Your answers to check-ins and peer reviews, and the ratings that teammates gave you',
};

/** What a student types to get a survey, or their feedback, again. */
export const asksForSurvey =
  /^(?:(?:please|do|start|open|change|edit|show|see|me|my|the|where is|where's)\s+)*(?:check[- ]?ins?|(?:peer[- ])?(?:reviews?|ratings?|feedback)|peer[- ](?:assessment|evaluation)|rate (?:my )?team(?:[- ]?mates)?)(?: form| please)?[.!?\s]*$/i;

export const surveyMailWords = {
  subject: (title: string, isCheckIn: boolean): string =>
    `${title}: ${isCheckIn ? 'how is your team doing?' : 'rate your teammates'}`,
  reminderSubject: (subject: string): string => `Reminder: ${subject}`,
  checkIn: (deadline: string): string => `It takes one tap on your page, by ${deadline}.`,
  answer: 'Answer the check-in',
  feedbackSubject: (title: string): string => `${title}: your feedback is ready`,
  onYourPage: 'It is on your page, and is kept out of email.',
};
