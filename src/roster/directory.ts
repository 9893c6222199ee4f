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

export function createDirectory(): Directory {
  const indexes = new Map<Key, Map<string, RosterStudent | null>>();

  function put(key: Key, value: string | null | undefined, student: RosterStudent): void {
    if (!value) return;
    const index = indexes.get(key) ?? new Map<string, RosterStudent | null>();
    const holder = index.get(value.toLowerCase());
    indexes.set(key, index.set(value.toLowerCase(), holder === undefined || holder === student ? student : null));
  }

  function index(student: RosterStudent): void {
    const { email, lmsIds, attributes } = student;
    // Where Canvas's own number stands in as the id, it must not be mistaken for a student number.
    for (const id of [student.id === lmsIds?.canvas ? '' : student.id, lmsIds?.sis, attributes.studentId]) {
      put('id', id, student);
      put('digits', withoutZeros(id ?? ''), student);
    }
    put('email', email, student);
    put('mailbox', mailboxOf(email ?? ''), student);
    put('login', lmsIds?.login, student);
    put('canvas', lmsIds?.canvas ?? attributes.lmsId, student);
  }

  function by(key: Key, value: string): RosterStudent | undefined {
    return indexes.get(key)?.get(value.toLowerCase()) ?? undefined;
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

  return { index, by, find };
}
