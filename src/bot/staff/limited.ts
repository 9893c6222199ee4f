import { seesAllOf } from '../../course/access/seen.js';
import type { Message } from '../../ports/chat.js';
import { readAction } from '../actions.js';
import { isCommandName, type StaffCommandName } from '../commands.js';
import type { StaffContext } from './staff-turn.js';

/** These were written to respect limits. Any other is only for those from whom nothing that it is about is hidden. */
const respectLimits = new Set<string>([
  ...(['course', 'sets', 'status', 'rules', 'inbox', 'problems', 'channels'] satisfies StaffCommandName[]),
  ...(['preview', 'move', 'swap', 'undo', 'why', 'export'] satisfies StaffCommandName[]),
  ...(['email', 'checkin'] satisfies StaffCommandName[]),
]);

export const mayUse = ({ staff, set }: StaffContext, name: string): boolean =>
  respectLimits.has(name) || seesAllOf(staff, set ?? { sections: null });

/** Without the buttons that would only be refused. */
export function withinLimits(staffContext: StaffContext, { buttons = [], ...message }: Message): Message {
  const usable = buttons.filter(({ action }) => {
    const step = readAction(action)?.step ?? '';
    return !isCommandName(step) || mayUse(staffContext, step);
  });
  return usable.length > 0 ? { ...message, buttons: usable } : message;
}
