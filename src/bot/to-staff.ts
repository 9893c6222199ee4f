import { isInPool, isStaff } from '../course/model.js';
import type { Message } from '../ports/chat.js';
import { isForStaff, nearestCommand, parseCommand } from './commands.js';
import type { Request } from './conversation.js';
import { say } from './message.js';
import { asStaff, runCommand } from './staff/run.js';
import { receiveFile } from './staff/upload.js';
import { discoverSeats, isRecent, type Seat, type Turn } from './turn.js';
import { askWhichCourse, seatsCalled } from './which-course.js';
import { commandWords } from './words/commands.js';
import { general } from './words/general.js';

const taught = (turn: Turn): Seat[] => turn.seats.filter(({ member }) => isStaff(member));

/** Takes the course out of "Physics: status" or "status in Physics". `named` is null when no course was named. */
export function splitCourse(turn: Turn, text: string): { line: string; named: Seat[] | null } {
  const seats = taught(turn);
  if (seats.length === 0) return { line: text, named: null };
  const [, before = '', after = ''] = /^(.+):(?:\s+(.*))?$/s.exec(text) ?? [];
  if (before && parseCommand(after)) {
    const named = seatsCalled(seats, before);
    if (named.length > 0 || !parseCommand(before)) return { line: after, named };
  }
  for (const { 0: word, index } of text.matchAll(/(?:^|\s)in\s+/gi)) {
    const named = seatsCalled(seats, text.slice(index + word.length));
    if (named.length > 0) return { line: text.slice(0, index), named };
  }
  return { line: text, named: null };
}

function linkedHere(turn: Turn): Seat[] {
  const place = JSON.stringify(turn.inbound.place);
  return taught(turn).filter(({ course }) => JSON.stringify(course.chat?.place) === place);
}

/** The class team that it was sent in settles the course, and failing that the course just talked about. */
function likelySeats(turn: Turn): Seat[] {
  const here = linkedHere(turn);
  const seats = here.length > 0 ? here : taught(turn);
  const [latest] = seats;
  return latest && isRecent(turn, latest) && latest.stored.asked?.kind !== 'which-course' ? [latest] : seats;
}

export async function routeCommand(turn: Turn, text: string, chosen?: Seat): Promise<Message[]> {
  const { platform } = turn.inbound.from;
  const { line, named } = splitCourse(turn, text);
  const command = parseCommand(line);
  if (!command || !isForStaff(command.name)) return [say(commandWords.unknown(platform, nearestCommand(line)))];
  // Linking a new class team begins with a bare mention there, which must not close another course's round.
  if (text === '' && turn.inbound.place && linkedHere(turn).length === 0) return [say(commandWords.newPlace(platform))];

  const switching = command.name === 'course';
  const switched = switching && (command.text ? seatsCalled(taught(turn), command.text) : taught(turn));
  const seats = chosen ? [chosen] : switched || named || likelySeats(turn);
  const [seat] = seats;
  if (!seat) return [say(commandWords.noSuchCourse(platform))];
  if (seats.length > 1) return askWhichCourse(turn, seats, { kind: 'staff', text: line });
  return runCommand(turn, seat, { name: command.name, text: command.text });
}

export async function routeFile(turn: Turn, file: Request & { kind: 'file' }, chosen?: Seat): Promise<Message[]> {
  if (taught(turn).length === 0) await discoverSeats(turn);
  const seats = chosen ? [chosen] : likelySeats(turn);
  const [seat] = seats;
  if (!seat)
    return [say(general.filesAreForStaff, turn.seats.some(({ member }) => isInPool(member)) && general.typeInstead)];
  if (seats.length > 1) return askWhichCourse(turn, seats, file);
  return asStaff(turn, seat, (desk) => receiveFile(desk, file));
}
