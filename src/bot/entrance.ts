import { linkByCode } from '../course/chat-link.js';
import { isInPool, isStaff } from '../course/model.js';
import { getRoster } from '../course/roster.js';
import type { Message } from '../ports/chat.js';
import { commandNames, parseCommand } from './commands.js';
import { list, note, say } from './message.js';
import { greetStudent, standing } from './student/standing.js';
import { enterAsStudent } from './student/visit.js';
import { routeStudentText } from './to-student.js';
import { seatOf, type Turn } from './turn.js';
import { commandWords } from './words/commands.js';
import { general } from './words/general.js';

export const notAStudent = ({ seats, inbound }: Turn): Message =>
  say(
    seats.length > 0 || inbound.from.platform === 'web'
      ? general.notOnTheList
      : general.stranger(inbound.from.platform),
  );

export const helloToStaff = ({ inbound }: Turn): Message => say(commandWords.whatNow(inbound.from.platform));

export async function link(turn: Turn, code: string): Promise<Message[]> {
  const { context, inbound } = turn;
  const { platform } = inbound.from;
  if (code === '') return [say(general.linkNeedsCode(platform))];
  const { course, member } = await linkByCode(context, inbound, code);
  const seat = await seatOf(context, inbound, { course, member });
  seat.conversation.asked = null;
  turn.seats = [seat, ...turn.seats.filter((other) => other.course.id !== course.id)];
  turn.focus = seat;
  // The next command is meant for this course, even if another is linked before it is sent.
  seat.conversation.at = turn.receivedAt;
  if (isStaff(member)) {
    const students = (await getRoster(context, course.id)).pool.length;
    return [say(commandWords.linked(course.title, students), commandWords.afterLinking(platform, course, students))];
  }
  const news = isInPool(member) && (await standing(await enterAsStudent(turn, seat)));
  return [say(general.linked(member.name, course.title), news)];
}

export async function help(turn: Turn, topic: string): Promise<Message[]> {
  const { platform } = turn.inbound.from;
  const asStudent = turn.seats.some(({ member }) => isInPool(member)) ? await routeStudentText(turn, 'help') : [];
  if (!turn.seats.some(({ member }) => isStaff(member))) return asStudent.length > 0 ? asStudent : [notAStudent(turn)];
  const command = topic !== '' && parseCommand(topic);
  if (command) return [say(commandWords.usage(platform, command.name))];
  const lines = commandNames.filter((name) => name !== 'next' && name !== 'help').map(commandWords.summary);
  return [say(commandWords.helpIntro(platform), list(lines), note(commandWords.helpOutro(platform))), ...asStudent];
}

/** Says where things stand in each course, unless that is what was said last time. */
export async function greet(turn: Turn): Promise<Message[]> {
  if (turn.seats.length === 0) return [notAStudent(turn)];
  const messages: Message[] = [];
  for (const seat of turn.seats) {
    if (isInPool(seat.member)) {
      messages.push(...(await greetStudent(await enterAsStudent(turn, seat))));
      continue;
    }
    const news = isStaff(seat.member) ? 'staff' : 'outsider';
    if (seat.conversation.greeted === news) continue;
    seat.conversation.greeted = news;
    if (news === 'staff')
      messages.push(say(commandWords.hello(seat.course.title), commandWords.whatNow(turn.inbound.from.platform)));
    else if (turn.seats.length === 1) messages.push(notAStudent(turn));
  }
  return messages;
}
