import type { Course } from '../../course/courses/course.js';
import type { Platform } from '../../ports/chat.js';
import type { CommandName } from '../commands.js';
import { counted, typed } from './format.js';

const guide: Record<CommandName, { does: string; examples: string[] }> = {
  next: { does: 'take the next step for a team set', examples: [''] },
  help: { does: 'list the commands, or explain one', examples: ['help open'] },
  link: {
    does: "connect a course with the code from its formteams page, or a student's account",
    examples: ['link ABCDE-23456', 'link @Ada ada@example.edu'],
  },
  course: { does: 'choose among your courses', examples: ['course', 'course Physics', 'Physics: status'] },
  sets: {
    does: "list the course's team sets, such as a project and lab pairs",
    examples: ['sets', 'Lab pairs: status'],
  },
  new: {
    does: 'start another team set beside the others',
    examples: [
      'new Lab pairs, size 2',
      'new Project 2, avoid Project',
      'new Poster, copy Project',
      'new Field trip, only A and B',
    ],
  },
  sync: { does: 'read the roster and grades from the LMS again', examples: ['sync'] },
  student: {
    does: 'add, correct, drop or restore one student, show their answers, or see what students see',
    examples: [
      'student add Kim Lee, kim@example.edu, section B',
      'student edit Kim email kim.lee@example.edu',
      'student drop Kim Lee',
      'student restore Kim Lee',
      'student answers Kim Lee',
      'student view',
    ],
  },
  import: {
    does: 'read a CSV or XLSX file that you send me',
    examples: ['import grade is Midterm', 'import gender none'],
  },
  set: {
    does: 'see or change the time zone, size, review and other settings',
    examples: [
      'set timezone Europe/London',
      'set size 5',
      'set review on',
      'set strict on',
      'set support Wellbeing team, 020 7946 0000',
      'set emails off',
      'set meet 2',
      'set topics Rover; Drone',
      'set sections on',
      'set gender off',
      'set mixed on',
      'set outsiders allow',
      'set spread auto',
      'set name Project',
      'set avoid Lab pairs',
      'set only A and B',
    ],
  },
  open: {
    does: 'ask every student whom they would like to work with',
    examples: ['open', 'open 5 by Friday 17:00', 'open 20 teams by 3 March with review'],
  },
  status: { does: 'see who has not answered, and who could not be reached', examples: ['status'] },
  remind: { does: 'remind those who have not answered', examples: ['remind'] },
  email: {
    does: 'get the class link, give your address, or turn email off',
    examples: ['email', 'email me@example.edu', 'email none', 'email new link', 'email off'],
  },
  extend: {
    does: 'move the deadline, or take answers again',
    examples: ['extend Monday noon', 'extend by 2 days', 'extend none'],
  },
  close: { does: 'stop taking answers', examples: ['close'] },
  rules: {
    does: 'keep students apart or together, or pin them to a team',
    examples: [
      'rules',
      'rules apart Ada and Tom',
      'rules together Ada and Tom',
      'rules pin Ada to 3',
      'rules remove 1',
    ],
  },
  form: { does: 'form the teams, for you to check', examples: ['form', 'form 4'] },
  preview: { does: 'see the teams, or one team', examples: ['preview', 'preview 3'] },
  move: { does: 'put a student in another team', examples: ['move Ada to 3'] },
  swap: { does: 'exchange two students', examples: ['swap Ada and Tom'] },
  undo: { does: 'take back the last change to the teams', examples: ['undo'] },
  rename: { does: 'give a team a name', examples: ['rename 3 to Otters'] },
  alternatives: {
    does: 'compare other drafts for the same class, or take one',
    examples: ['alternatives', 'alternatives most choices'],
  },
  why: { does: "explain a student's place", examples: ['why Ada'] },
  publish: { does: 'tell the students their teams', examples: ['publish'] },
  takeback: { does: 'take back a Publish that was a mistake', examples: ['takeback'] },
  groups: { does: "compare the teams with your LMS's groups", examples: ['groups'] },
  repair: { does: 'fit in students who joined or left', examples: ['repair'] },
  inbox: {
    does: "read and answer students' notes",
    examples: ['inbox', 'inbox Ada', 'reply Ada', 'resolve Ada', 'assign Ada to me', 'inbox accept Ada'],
  },
  choose: {
    does: "enter a student's choices for them",
    examples: [
      'choose Tom and Priya for Ada',
      'choose nobody for Ada',
      'choose times weekday evenings for Ada',
      'choose topics Rover, Drone swarm for Ada',
    ],
  },
  checkin: {
    does: 'ask how each team is doing, and see which need attention',
    examples: ['checkin', 'checkin now', 'checkin weekly until 20 March', 'checkin stop'],
  },
  peers: {
    does: 'have teammates rate each other',
    examples: ['peers', 'peers open by Friday', 'peers extend Ada to Monday', 'peers close', 'peers release'],
  },
  problems: { does: 'read the complaints about published teams', examples: ['problems'] },
  export: {
    does: 'get the teams as a spreadsheet',
    examples: ['export', 'export students', 'export canvas', 'export moodle COURSE-SHORT-NAME', 'export csv'],
  },
  accounts: { does: 'suggest accounts, by name, for students who use another address', examples: ['accounts'] },
  channels: { does: 'join the team channels yourself, or leave them', examples: ['channels join', 'channels leave'] },
  archive: { does: 'end a team set for good', examples: ['archive'] },
};

/** Finding one's way among the commands. */
export const commandWords = {
  helpIntro: (platform: Platform): string =>
    platform === 'slack' ? 'Type these after /formteams, or send them to me as a message:' : 'Send me any of these:',
  summary: (name: CommandName): string => `${name}: ${guide[name].does}`,
  helpOutro: (platform: Platform): string =>
    `${typed(platform, '')} on its own takes the next step. ${typed(platform, 'help open')} shows examples. Only you see my replies.`,
  usage: (platform: Platform, name: CommandName): string =>
    `To ${guide[name].does}: ${guide[name].examples.map((example) => typed(platform, example)).join(', ')}.`,
  misused: "I didn't follow that, so I changed nothing.",
  doYouMean: (platform: Platform, name: CommandName, text: string): string =>
    `Do you mean ${typed(platform, `${name} ${text}`.trim())}? Nothing has changed yet.`,
  leftAlone: 'Understood. I changed nothing, and any deadline still stands.',
  yes: 'Yes, do that',
  unknown: (platform: Platform, nearest: CommandName | null): string =>
    `I don't know that command.${nearest ? ` Did you mean ${typed(platform, nearest)}?` : ''} ${typed(platform, 'help')} lists them all.`,
  noSuchPlace: (platform: Platform): string =>
    `You don't teach a course of that name here, and no team set has it. ${typed(platform, 'course')} and ${typed(platform, 'sets')} list yours.`,
  newPlace: (platform: Platform): string =>
    `None of your courses is linked to that team. To link one, send me ${typed(platform, 'link CODE')} here, with the code from its formteams page.`,
  nowOn: (platform: Platform, course: string): string =>
    `Your next commands go to ${course}. You can also name a course each time: ${typed(platform, `${course}: status`)}.`,
  hello: (course: string): string => `Hi. I form the teams for ${course}.`,
  whatNow: (platform: Platform): string =>
    `${typed(platform, 'status')} shows where things stand, and ${typed(platform, 'help')} what I can do.`,
  linked: (course: string, students: number): string =>
    `Linked. You're on the staff of ${course}, which has ${counted(students, 'student')}.`,
  afterLinking(platform: Platform, course: Course, students: number): string {
    if (students > 1)
      return `To ask them whom they'd like to work with, give a team size and a deadline: ${typed(platform, 'open 6 by Friday 17:00')}. Times are in ${course.timeZone}.`;
    return course.lms
      ? `${typed(platform, 'sync')} reads the roster from your LMS.`
      : 'Send me the class list as a CSV or XLSX file.';
  },
};
