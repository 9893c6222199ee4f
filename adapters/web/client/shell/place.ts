import { useEffect, useState } from 'preact/hooks';
import { remember } from './memory.js';

export type Tab =
  | 'overview'
  | 'students'
  | 'teams'
  | 'inbox'
  | 'charts'
  | 'ratings'
  | 'marks'
  | 'settings'
  | 'activity'
  | 'student-view';

/** A course, and the team set of it to show. */
interface Shown {
  id: string;
  set?: { id: string } | null;
}

export const placeOf = ({ id, set }: Shown, tab: Tab = 'overview'): string =>
  `#/courses/${id}${set ? `/sets/${set.id}` : ''}/${tab}`;

/** The list of students, narrowed to those whom the bot could not reach. */
export const unreachableIn = (course: Shown): string => `${placeOf(course, 'students')}/unreachable`;

export function go(place: string): void {
  location.hash = place;
}

/** The course, team set and tab that the address names. */
export function usePlace(): Record<'courseId' | 'setId' | 'tab', string | undefined> {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    function follow(): void {
      // The new history entry starts out empty.
      remember();
      setHash(location.hash);
      scrollTo(0, 0);
    }
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const [, courseId, setId, tab] = hash.match(/^#\/courses\/([\w-]+)(?:\/sets\/([\w-]+))?(?:\/([\w-]+))?/) ?? [];
  return { courseId, setId, tab };
}

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · formteams` : 'formteams';
  }, [title]);
}
