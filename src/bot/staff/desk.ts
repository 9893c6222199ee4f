import type { Staff } from '../../course/access.js';
import type { Context } from '../../course/context.js';
import type { Member } from '../../course/model.js';
import { getRoster } from '../../course/roster.js';
import { FormteamsError } from '../../errors.js';
import { distinguish } from '../../names/distinguish.js';
import { splitNames } from '../../names/split.js';
import type { Button, Platform } from '../../ports/chat.js';
import { button, readAction } from '../actions.js';
import type { CommandName, StaffCommandName } from '../commands.js';
import type { Part } from '../message.js';
import { matcherOf } from '../student/look-up.js';
import type { Seat, Turn } from '../turn.js';
import { commandWords } from '../words/commands.js';
import { general } from '../words/general.js';
import { staffWords } from '../words/staff.js';

/** Enough to write to one member of staff. */
export interface Office {
  context: Context;
  staff: Staff;
  platform: Platform;
}

/** An office, during a turn of that person's. */
export interface Desk extends Office {
  turn: Turn;
  seat: Seat;
}

/** A command as typed, or as a button gives it. Only a button has a `stamp`. */
export interface Order {
  name: StaffCommandName;
  text: string;
  stamp?: string | undefined;
}

export function offer(
  { staff }: Office,
  label: string,
  name: StaffCommandName,
  { text, stamp, primary }: { text?: string; stamp?: string; primary?: boolean } = {},
): Button {
  return button(label, { course: staff.course.id, step: name, value: text, stamp }, { primary });
}

/** Adds Cancel to a question's buttons, and lets a typed yes, no or number press them. */
export function ask(
  { turn, seat }: Desk,
  { yes, numbered = [], others = [] }: { yes?: Button; numbered?: Button[]; others?: Button[] },
): Part {
  const no = button(general.cancel, { course: seat.course.id, step: 'cancel', stamp: turn.stamp });
  seat.conversation.asked = {
    kind: 'buttons',
    yes: yes?.action ?? null,
    no: no.action,
    numbered: numbered.map(({ action }) => action),
  };
  return [yes, numbered, others, no];
}

/** Whether this is the yes to the question just asked, and not an old button or one that was cancelled. */
export function isConfirmed({ seat }: Desk, { name, stamp }: Order): boolean {
  const { asked } = seat.stored;
  const yes = asked?.kind === 'buttons' ? readAction(asked.yes ?? '') : null;
  return stamp !== undefined && yes?.step === name && yes.stamp === stamp;
}

export const misuse = ({ platform }: Office, name: CommandName): FormteamsError =>
  new FormteamsError('bad-input', `${commandWords.misused} ${commandWords.usage(platform, name)}`);

export const stale = (): FormteamsError => new FormteamsError('conflict', general.staleButton);

/** The students that a command names. Any doubt ends the command, since nothing is confirmed afterwards. */
export async function studentsIn({ context, staff }: Office, text: string): Promise<Member[]> {
  const roster = await getRoster(context, staff.course.id);
  const matcher = matcherOf(roster, false);
  return splitNames(text.replace(/\s(?:with|for|from)\s/gi, ' and '), matcher).map((typed) => {
    const { verdict, candidates } = matcher.match(typed);
    const found = candidates.flatMap((id) => roster.byId.get(id) ?? []);
    if (!found[0]) throw new FormteamsError('not-found', staffWords.noSuchStudent(typed, staff.course.title));
    if (verdict === 'ambiguous') throw new FormteamsError('bad-input', staffWords.whichStudent(typed, found));
    return found[0];
  });
}

export async function namer({ context, staff }: Office): Promise<(id: string) => string> {
  const { byId, pool } = await getRoster(context, staff.course.id);
  const labels = distinguish(pool);
  return (id) => labels.get(id) ?? byId.get(id)?.name ?? staffWords.erased;
}
