import { nearest } from './typos.js';

/** Every command, with who may use it and whether anything may follow its name. `next` is the bare `/formteams`. */
export const commands = {
  next: { role: 'staff', takesText: false },
  help: { role: 'anyone', takesText: true },
  link: { role: 'anyone', takesText: true },
  course: { role: 'staff', takesText: true },
  sets: { role: 'staff', takesText: false },
  new: { role: 'staff', takesText: true },
  sync: { role: 'staff', takesText: true },
  student: { role: 'staff', takesText: true },
  import: { role: 'staff', takesText: true },
  set: { role: 'staff', takesText: true },
  open: { role: 'staff', takesText: true },
  status: { role: 'staff', takesText: false },
  remind: { role: 'staff', takesText: false },
  email: { role: 'staff', takesText: true },
  extend: { role: 'staff', takesText: true },
  close: { role: 'staff', takesText: false },
  rules: { role: 'staff', takesText: true },
  form: { role: 'staff', takesText: true },
  preview: { role: 'staff', takesText: true },
  move: { role: 'staff', takesText: true },
  swap: { role: 'staff', takesText: true },
  undo: { role: 'staff', takesText: false },
  rename: { role: 'staff', takesText: true },
  alternatives: { role: 'staff', takesText: true },
  why: { role: 'staff', takesText: true },
  publish: { role: 'staff', takesText: false },
  takeback: { role: 'staff', takesText: false },
  groups: { role: 'staff', takesText: true },
  repair: { role: 'staff', takesText: false },
  inbox: { role: 'staff', takesText: true },
  choose: { role: 'staff', takesText: true },
  checkin: { role: 'staff', takesText: true },
  peers: { role: 'staff', takesText: true },
  problems: { role: 'staff', takesText: false },
  export: { role: 'staff', takesText: true },
  accounts: { role: 'staff', takesText: true },
  channels: { role: 'staff', takesText: true },
  archive: { role: 'staff', takesText: false },
} as const satisfies Record<string, { role: 'staff' | 'anyone'; takesText: boolean }>;

export type CommandName = keyof typeof commands;
export type StaffCommandName = Exclude<CommandName, 'help' | 'link'>;

export const commandNames = Object.keys(commands) as CommandName[];

export const isCommandName = (word: string): word is CommandName => Object.hasOwn(commands, word);

export const isForStaff = (name: CommandName): name is StaffCommandName => commands[name].role === 'staff';

const shorthands = new Map([
  ['apart', 'rules apart'],
  ['together', 'rules together'],
  ['pin', 'rules pin'],
  ['unpin', 'rules remove pin'],
  ['rule', 'rules'],
  ['settings', 'set'],
  ['timezone', 'set timezone'],
  ['review', 'set review'],
  ['strict', 'set strict'],
  ['courses', 'course'],
  ['use', 'course'],
  ['unpublish', 'takeback'],
  ['notes', 'inbox'],
  ['reply', 'inbox reply'],
  ['resolve', 'inbox resolve'],
  ['assign', 'inbox assign'],
  ['reopen', 'extend'],
  ['teams', 'preview'],
  ['check-in', 'checkin'],
  ['check-ins', 'checkin'],
  ['checkins', 'checkin'],
  ['ratings', 'peers'],
]);

/** As in "form teams" and "remind them". */
const needless = /^(?:the )?(?:teams|round|(?:team )?set|students|them|again|now)(?: now)?$/i;
const keepEveryWord: CommandName[] = ['export', 'new', 'checkin', 'peers'];
const please = /^(?:please|pls),?\s+(?=\S)|(?<=[^\s,]),? (?:please|pls)[.!]*$/gi;

/** These change nothing, so a question mark does not stop them. */
const answersAQuestion: CommandName[] = [
  'help',
  'link',
  'course',
  'sets',
  'status',
  'preview',
  'why',
  'inbox',
  'problems',
  'groups',
  'export',
];

export interface Command {
  name: CommandName;
  /** What followed the name. */
  text: string;
}

function firstWord(line: string): [word: string, rest: string] {
  const [word = '', ...rest] = line.trim().replace(please, '').split(/\s+/);
  return [word.toLowerCase().replace(/(?<=\w)[.!?:]+$/, ''), rest.join(' ')];
}

export function parseCommand(line: string, { allowShorthands = true } = {}): Command | null {
  const [word, text] = firstWord(
    line.replace(/^\s*check in\b/i, 'checkin').replace(/^\s*peer[- ]reviews?\b/i, 'peers'),
  );
  if (word === '') return { name: 'next', text };
  const [name, rest] = firstWord(`${(allowShorthands && shorthands.get(word)) || word} ${text}`);
  if (!isCommandName(name)) return null;
  // "publish?" asks about publishing, and must not tell the whole class.
  const isQuestion = /[?？][\s!]*$/.test(line) && !answersAQuestion.includes(name);
  if (isQuestion || /^(?:(?:--)?help|-h)$/i.test(rest)) return { name: 'help', text: name };
  return { name, text: !keepEveryWord.includes(name) && needless.test(rest) ? '' : rest };
}

/** Words that give away which command a sentence is after. */
const clues: [RegExp, CommandName][] = [
  [/\b(?:answered|responded|replied)\b/i, 'status'],
  [/\bcheck[- ]?ins?\b/i, 'checkin'],
  [/\bpeer\b|\brat(?:e|ings?)\b/i, 'peers'],
  [/\bdeadline\b/i, 'extend'],
  [/\b(?:apart|together|separate)\b/i, 'rules'],
  [/\btake\b.*\bback\b/i, 'takeback'],
  [/^put\b/i, 'move'],
  [/^show\b.*\bteams?\b/i, 'preview'],
];

/** The command that a mistyped one, or a sentence, was most likely meant to be. */
export function nearestCommand(line: string): CommandName | null {
  return clues.find(([clue]) => clue.test(line))?.[1] ?? nearest(firstWord(line)[0], commandNames);
}
