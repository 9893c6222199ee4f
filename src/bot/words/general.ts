import type { Platform } from '../../ports/chat.js';
import { typed } from './format.js';

export const general = {
  failed: "Sorry, I couldn't finish handling your last message. Please send it again.",
  fileNotSent: "I couldn't send you the file here. You can download it from the course's formteams page.",
  tooLong: "That's more than I can read, so I changed nothing. Please keep it to a few lines.",
  tooManyWaiting: "I'm still answering your earlier messages, so I haven't taken this one. Send it again in a moment.",
  notRead: (firstWords: string | null): string =>
    `Your messages came faster than I could answer them. I have not read ${firstWords ? `"${firstWords}" or anything that you sent after it` : 'any that I have not answered above'}. I've caught up now, so please send again whatever still matters.`,
  missedOrder:
    'I was offline when you wrote to me, so I have not acted on it. Please send it again if you still mean it.',
  staleButton: 'That button is from an earlier message, so I changed nothing.',
  cancelled: 'Cancelled. Nothing has changed.',
  cancel: 'Cancel',
  staffOnly: "Sorry, only this course's teaching staff can do that.",
  filesAreForStaff: "Sorry, only a course's teaching staff can send me files.",
  typeInstead: "To choose teammates, just type your classmates' names.",
  whichCourse: 'Which course is this for?',
  whichSet: 'Which team set is this for?',
  notOnTheList: "You are not on this course's list of students. If you should be, tell your instructor.",
  stranger: (platform: Platform): string =>
    `Hi. I form student teams, and I don't know you from any course yet. Open formteams from your course to get a code, then send me ${typed(platform, 'link CODE')}.`,
  linkNeedsCode: (platform: Platform): string =>
    platform === 'web'
      ? "You're already signed in here, so there is nothing to link."
      : `Your formteams page for the course shows a code. Send it like this: ${typed(platform, 'link ABCDE-23456')}.`,
  linked: (name: string, course: string): string => `Linked. I now know you as ${name} in ${course}.`,
};
