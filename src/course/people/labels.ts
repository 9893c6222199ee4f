import { distinguish } from '../../names/distinguish.js';
import type { Roster } from './roster.js';

/** Each student's name for the staff, by id, with a detail that tells namesakes apart. */
export const studentLabels = ({ members }: Roster): Map<string, string> =>
  distinguish(members.filter(({ role }) => role === 'student'));
