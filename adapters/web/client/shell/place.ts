import { useEffect, useState } from 'preact/hooks';
import { remember } from './memory.js';

export type Tab = 'overview' | 'students' | 'teams' | 'charts' | 'marks' | 'settings' | 'activity';

export const placeOf = (courseId: string, tab: Tab = 'overview'): string => `#/courses/${courseId}/${tab}`;

/** The list of students, narrowed to those whom the bot could not reach. */
export const unreachableIn = (courseId: string): string => `${placeOf(courseId, 'students')}/unreachable`;

export function go(place: string): void {
  location.hash = place;
}

/** The course and tab that the address names. */
export function usePlace(): { courseId: string | undefined; tab: string | undefined } {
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
  const [, courseId, tab] = hash.match(/^#\/courses\/([\w-]+)(?:\/(\w+))?/) ?? [];
  return { courseId, tab };
}

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · formteams` : 'formteams';
  }, [title]);
}
