import type { Message } from '../ports/chat.js';
import { type Action, button } from './actions.js';
import type { Question, Request } from './conversation.js';
import { numbered, say } from './message.js';
import { isRecent, type Seat, type Turn } from './turn.js';
import { general } from './words/general.js';

const maxOffered = 10;

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** The seats whose course has this title or short name, or else has a title with words that start so. */
export function seatsCalled(seats: readonly Seat[], typed: string): Seat[] {
  const wanted = plain(typed);
  const namesOf = ({ course }: Seat): string[] => [course.title, course.lms?.label ?? course.title].map(plain);
  const exact = seats.filter((seat) => wanted !== '' && namesOf(seat).includes(wanted));
  if (exact.length > 0 || wanted.length < 3) return exact;
  return seats.filter((seat) => namesOf(seat).some((name) => ` ${name}`.includes(` ${wanted}`)));
}

/** Holds the request until the sender has said which of these courses it is for. */
export function askWhichCourse(turn: Turn, seats: readonly Seat[], request: Request): Message[] {
  const offered = seats
    .toSorted((a, b) => b.course.createdAt - a.course.createdAt)
    .slice(0, maxOffered)
    .sort((a, b) => a.course.title.localeCompare(b.course.title));
  const { stamp } = turn;
  turn.focus = offered[0] ?? null;
  if (turn.focus) {
    const courseIds = offered.map(({ course }) => course.id);
    turn.focus.conversation.asked = { kind: 'which-course', stamp, courseIds, request };
  }
  const titles = offered.map(({ course }) =>
    course.lms?.label && offered.some((other) => other.course !== course && other.course.title === course.title)
      ? `${course.lms.label}: ${course.title}`
      : course.title,
  );
  return [
    say(
      general.whichCourse,
      numbered(titles),
      offered.map(({ course }, i) => button(titles[i] ?? '', { course: course.id, step: 'choose-course', stamp })),
    ),
  ];
}

export function chosenCourse(turn: Turn, asked: Question & { kind: 'which-course' }, text: string): Action | null {
  const called = seatsCalled(turn.seats, text).filter(({ course }) => asked.courseIds.includes(course.id));
  const course = asked.courseIds[Number(text) - 1] ?? (called.length === 1 ? called[0]?.course.id : undefined);
  return course ? { course, step: 'choose-course', stamp: asked.stamp } : null;
}

/** Takes back the request that the question with this stamp was holding. An old one has lapsed: it may be "publish". */
export function heldRequest(turn: Turn, stamp: string | undefined): Request | null {
  for (const { conversation } of turn.seats.filter((seat) => isRecent(turn, seat))) {
    const { asked } = conversation;
    if (asked?.kind !== 'which-course' || asked.stamp !== stamp) continue;
    conversation.asked = null;
    return asked.request;
  }
  return null;
}
