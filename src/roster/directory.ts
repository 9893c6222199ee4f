import type { Entry } from './entries.js';
import type { RosterStudent } from './reading.js';

type Key = 'id' | 'email' | 'login' | 'canvas' | 'mailbox' | 'digits';

export interface Found {
  student: RosterStudent;
  /** Set when the key was not spelt the same, which the user should hear of. */
  loosely?: string;
}

/** The class, by each thing that identifies one student. A key that two students share finds neither. */
export interface Directory {
  /** Call it again when a student has gained keys. */
  index(student: RosterStudent): void;
  by(key: Key, value: string): RosterStudent | undefined;
  /** By keys that are spelt the same, then by those that usually mean the same. */
  find(entry: Entry): Found | undefined;
}

const withoutZeros = (id: string): string => (/^\d+$/.test(id) ? id.replace(/^0+(?=.)/, '') : '');
const mailboxOf = (email: string): string => email.split('@')[0] ?? '';

/** Where Canvas's own number stands in as the id, it must not be mistaken for a student number. */
function idsOf({ id, lmsIds, attributes }: RosterStudent): string[] {
  return [id === lmsIds?.canvas ? '' : id, lmsIds?.sis ?? '', attributes.studentId ?? ''];
}

const keysOf: Record<Key, (student: RosterStudent) => string[]> = {
  id: idsOf,
  digits: (student) => idsOf(student).map(withoutZeros),
  email: ({ email }) => [email ?? ''],
  mailbox: ({ email }) => [mailboxOf(email ?? '')],
  login: ({ lmsIds }) => [lmsIds?.login ?? ''],
  canvas: ({ lmsIds, attributes }) => [lmsIds?.canvas ?? attributes.lmsId ?? ''],
};

export function createDirectory(): Directory {
  const changed: RosterStudent[] = [];
  // A plain roster is never searched, so an index catches up only when it is asked.
  const indexes = new Map<Key, { holders: Map<string, RosterStudent | null>; done: number }>();

  function by(key: Key, value: string): RosterStudent | undefined {
    if (value === '') return undefined;
    const { holders, done } = indexes.get(key) ?? { holders: new Map<string, RosterStudent | null>(), done: 0 };
    for (const student of changed.slice(done)) {
      for (const own of keysOf[key](student).map((text) => text.toLowerCase())) {
        holders.set(own, holders.has(own) && holders.get(own) !== student ? null : student);
      }
    }
    indexes.set(key, { holders, done: changed.length });
    return holders.get(value.toLowerCase()) ?? undefined;
  }

  function find({ id, email, login, canvasId }: Entry): Found | undefined {
    const student =
      by('canvas', canvasId) ??
      by('email', email) ??
      by('id', id) ??
      by('login', login) ??
      by('login', email) ??
      by('email', login) ??
      by('login', id) ??
      by('email', id) ??
      by('id', login);
    if (student) return { student };
    const guesses: [RosterStudent | undefined, string][] = [
      [by('digits', withoutZeros(id)), 'an id that differs only in its leading zeros'],
      [by('mailbox', login) ?? by('login', mailboxOf(email)), 'a login that is the first part of the email address'],
      [by('mailbox', id) ?? by('id', mailboxOf(email)), 'an id that is the first part of the email address'],
      [by('canvas', id) ?? by('id', canvasId), "an id that equals Canvas's id"],
    ];
    const [guess, loosely = ''] = guesses.find(([found]) => found) ?? [];
    return guess && { student: guess, loosely };
  }

  return { index: (student) => void changed.push(student), by, find };
}
