import type { Gender } from '../../../../src/formation/types.js';

export const numeral = (value: number): string => value.toLocaleString('en');

export const count = (value: number, one: string, many = `${one}s`): string =>
  `${numeral(value)} ${value === 1 ? one : many}`;

/** Never rounded to all or to nothing. */
export function percent(share: number): string {
  const whole = Math.round(share * 100);
  if (share > 0 && whole === 0) return '<1%';
  return `${share < 1 && whole === 100 ? 99 : whole}%`;
}

/** Two decimals on a scale such as 4.0, and one on a scale such as 100. */
export const gradeText = (grade: number | null): string =>
  grade === null ? '–' : grade.toFixed(Math.abs(grade) < 10 ? 2 : 1);

export const genderWords: Record<Gender, string> = { woman: 'Woman', man: 'Man', nonbinary: 'Non-binary' };

export const platformNames = { slack: 'Slack', teams: 'Microsoft Teams', web: 'the web' };
export const lmsNames = { moodle: 'Moodle', canvas: 'Canvas', other: 'your LMS' };

export function longTime(at: number, timeZone: string): string {
  const day = { weekday: 'long', day: 'numeric', month: 'long' } as const;
  const time = { hour: '2-digit', minute: '2-digit', timeZoneName: 'short' } as const;
  return new Intl.DateTimeFormat('en-GB', { ...day, ...time, timeZone }).format(at);
}

export const shortTime = (at: number, timeZone: string): string =>
  new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone }).format(at);

/** In the browser's own zone, for what belongs to no one course. */
export const localTime = (at: number): string => shortTime(at, Intl.DateTimeFormat().resolvedOptions().timeZone);

/** As a `datetime-local` input holds it. Swedish dates are written in the ISO order. */
export const inputTime = (at: number | null, timeZone: string): string =>
  at === null
    ? ''
    : new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'short', timeZone }).format(at).replace(' ', 'T');

export const timeLeft = (seconds: number): string =>
  seconds < 60 ? 'under a minute left' : `about ${count(Math.round(seconds / 60), 'minute')} left`;

export const listed = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

/** For searching: without case or accents. */
export const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().trim();

const collator = new Intl.Collator('en', { numeric: true });

export const byName = (a: { name: string }, b: { name: string }): number => collator.compare(a.name, b.name);
