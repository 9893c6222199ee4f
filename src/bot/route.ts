import { maxNoteLength } from '../course/inbox/notes.js';
import { isInPool, isStaff, mayWrite } from '../course/people/member.js';
import type { Message } from '../ports/chat.js';
import { readAction } from './actions.js';
import { press, typedButton } from './buttons.js';
import { type Command, isForStaff, parseCommand } from './commands.js';
import { greet, helloToStaff, notAStudent } from './greeting.js';
import { help } from './help.js';
import { home } from './home.js';
import { link } from './link.js';
import { withMentions } from './mentions.js';
import { say } from './message.js';
import { readSentence } from './staff/sentence.js';
import { type Intent, readIntent } from './student/intents.js';
import { typedForSurvey } from './student/surveys.js';
import { routeCommand, routeFile, splitPlace } from './to-staff.js';
import { offerLongText, routeStudentText } from './to-student.js';
import { discoverCourses, type Turn } from './turn.js';
import { general } from './words/general.js';

export const maxTextLength = maxNoteLength;

const slashCommand = /^\s*\/formteams\b/i;
/** The bot shows what to type in quotes, and people copy those too. */
const inQuotes = /^["“]([^"“”]+)["”]$/;
const linkCode = /^[a-z0-9]{5}-[a-z0-9]{5}$/i;

/**
 * `left out` is a student who is not placed in teams, and `unlisted` anyone else whom a course knows and who does not teach.
 * `both` teaches one course and studies in another.
 */
type Speaker = 'stranger' | 'unlisted' | 'left out' | 'student' | 'staff' | 'both';

function speakerOf({ memberships }: Turn): Speaker {
  const teaches = memberships.some(({ member }) => isStaff(member));
  if (memberships.some(({ member }) => isInPool(member))) return teaches ? 'both' : 'student';
  if (!teaches && memberships.some(({ member }) => mayWrite(member))) return 'left out';
  return teaches ? 'staff' : memberships.length > 0 ? 'unlisted' : 'stranger';
}

interface Words {
  text: string;
  /** It came after /formteams. */
  hasSlash: boolean;
  /** What it is if it is read as a command, and if it is read as a student's message. */
  command: Command | null;
  intent: Intent['kind'];
}

const said = {
  'the link command': ({ command, hasSlash }) =>
    command?.name === 'link' && (hasSlash || command.text === '' || linkCode.test(command.text)),
  // Link is also a family name.
  '"link" and other words': ({ command }) => command?.name === 'link',
  'a bare code': ({ text }) => linkCode.test(text),
  '/formteams help': ({ command, hasSlash }) => hasSlash && command?.name === 'help',
  help: ({ command }) => command?.name === 'help',
  '/formteams and a command': ({ command, hasSlash }) => hasSlash && command !== null,
  '/formteams and anything': ({ hasSlash }) => hasSlash,
  'a command': ({ command }) => command !== null,
  'a sentence that asks for one': ({ text }) => text !== '' && readSentence(text) !== null,
  'a command that only staff would mean': ({ command, intent }) =>
    command !== null && (intent === 'names' || intent === 'harm' || intent === 'undo'),
  'what may be a mistyped command': ({ intent }) => intent === 'names',
  status: ({ command, intent }) => command !== null && intent === 'status',
  anything: () => true,
} satisfies Record<string, (words: Words) => boolean>;

type Reply = (turn: Turn, words: Words) => Promise<Message[]> | Message[];

const toLink: Reply = (turn, { command, text }) => link(turn, command?.name === 'link' ? command.text : text);
const toHelp: Reply = (turn, { command }) => help(turn, command?.text ?? '');
const toStaff: Reply = (turn, { text }) => routeCommand(turn, text);
const toStudent: Reply = (turn, { text }) => routeStudentText(turn, text);
const toBoth: Reply = async (turn, words) => [...(await toStudent(turn, words)), ...(await toStaff(turn, words))];
const staffOnly: Reply = () => [say(general.staffOnly)];
const refuseStudent: Reply = async (turn) => [say(general.staffOnly), ...(await routeStudentText(turn, 'status'))];

const everyone: Speaker[] = ['stranger', 'unlisted', 'left out', 'student', 'staff', 'both'];

/** Who is speaking, what they said, and who answers. The first row that fits is taken. */
const table: [Speaker[], keyof typeof said, Reply][] = [
  [everyone, 'the link command', toLink],
  [['stranger', 'unlisted', 'staff'], '"link" and other words', toLink],
  [['stranger'], 'a bare code', toLink],
  [everyone, '/formteams help', toHelp],
  [['stranger', 'unlisted', 'staff', 'both'], 'help', toHelp],

  [['unlisted'], 'a command', staffOnly],
  [['left out'], '/formteams and a command', staffOnly],

  [['student'], '/formteams and a command', refuseStudent],
  [['student', 'left out'], 'anything', toStudent],

  [['staff', 'both'], '/formteams and anything', toStaff],
  [['staff'], 'a command', toStaff],
  [['staff'], 'a sentence that asks for one', toStaff],
  [['staff'], 'what may be a mistyped command', toStaff],
  [['staff'], 'anything', (turn) => [helloToStaff(turn)]],

  [['both'], 'status', toBoth],
  [['both'], 'a command that only staff would mean', toStaff],
  [['both'], 'anything', toStudent],
];

/** A staff command from someone who seems not to teach, or who asks for their courses, is worth asking the platform. */
function mayTeachMore(turn: Turn, { command, hasSlash }: Words): boolean {
  if (!hasSlash || !command || !isForStaff(command.name)) return false;
  return command.name === 'course' || !['staff', 'both'].includes(speakerOf(turn));
}

async function routeText(turn: Turn, text: string, hasSlash: boolean): Promise<Message[]> {
  const pressed = typedButton(turn, text);
  if (pressed) return press(turn, pressed);
  // A message with no text, such as a sticker, is not the bare command.
  const command = hasSlash || text !== '' ? parseCommand(splitPlace(turn, text).line) : null;
  const words = { text, hasSlash, command, intent: readIntent(text).kind };
  if (mayTeachMore(turn, words)) await discoverCourses(turn);
  const speaker = speakerOf(turn);
  const isFromStudent = speaker === 'student' || (speaker === 'both' && command === null && !hasSlash);
  const forSurvey = isFromStudent && (await typedForSurvey(turn, text));
  if (forSurvey) return forSurvey;
  const [, , reply] = table.find(([who, what]) => who.includes(speaker) && said[what](words)) ?? [];
  return reply ? reply(turn, words) : [notAStudent(turn)];
}

const ordersKeepMs = 10 * 60_000;

/** A "publish" or a "yes" from hours ago may no longer be meant, and can reach the whole class. */
const isStaleOrder = (turn: Turn): boolean =>
  turn.inbound.wasMissed === true &&
  turn.receivedAt - turn.inbound.sentAt > ordersKeepMs &&
  turn.memberships.slice(0, 1).some(({ member }) => isStaff(member));

/** Works out who is speaking, about which course, and gives the replies. */
export function route(turn: Turn): Promise<Message[]> {
  const { event } = turn.inbound;
  if (isStaleOrder(turn)) return Promise.resolve([say(general.missedOrder)]);
  switch (event.kind) {
    case 'home':
      return home(turn);
    case 'open':
      return greet(turn);
    case 'button':
    case 'form':
      return press(turn, readAction(event.action));
    case 'file':
      return routeFile(turn, event);
    default: {
      if (event.text.length > maxTextLength)
        return offerLongText(turn, event.text).then((offer) => [offer ?? say(general.tooLong)]);
      const text = event.text.trim().replace(inQuotes, '$1');
      const hasSlash = event.kind === 'command' || slashCommand.test(text);
      return withMentions(turn, text.replace(slashCommand, '').trim(), (words) => routeText(turn, words, hasSlash));
    }
  }
}
