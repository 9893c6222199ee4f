import { createContext } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import type { MarksView } from '../../../../src/course/assessment/marks/view.js';
import { useCourse } from '../course/course-context.js';
import { call, type Method } from '../shell/api.js';
import { type Resource, useResource } from '../shell/use-resource.js';
import { type Typing, typingAt, useTyped } from './typing.js';

export type StudentRow = MarksView['students'][number];

export interface Marks {
  view: MarksView;
  path: string;
  typing: Typing;
  /** Calls the marks' API, then brings the page up to date, whether or not that worked. */
  change(method: Method, subpath: string, body: unknown): Promise<void>;
}

export const MarksContext = createContext<Marks | null>(null);

export const useMarks = (): Marks => useContext(MarksContext) as Marks;

const pauseMs = 500;

export function useMarksResource(): Omit<Marks, 'view'> & { resource: Resource<MarksView> } {
  const { setPath, course } = useCourse();
  const path = `${setPath}/markbook`;
  const typing = typingAt(path);
  const resource = useResource<MarksView>(path, {
    version: `${course.set?.publication?.startedAt}:${course.rosterVersion}`,
    pollMs: () => 15_000,
  });

  // The marks are loaded again once there is a pause in the typing.
  const saved = useTyped(typing, () =>
    JSON.stringify(
      [...typing.cells].filter(([, { state }]) => state === 'saved').map(([key, { text }]) => [key, text]),
    ),
  );
  useEffect(() => {
    if (saved === '[]') return;
    const load = async (): Promise<void> => resource.set(await call<MarksView>('GET', path));
    const timer = setTimeout(() => typing.during(load).catch(resource.reload), pauseMs);
    return () => clearTimeout(timer);
  }, [saved, resource.error]);

  async function change(method: Method, subpath: string, body: unknown): Promise<void> {
    await call(method, path + subpath, body).finally(resource.reload);
  }
  return { resource, path, typing, change };
}

/** Marks keep two decimals, and show no more than they need. */
export const markText = (mark: number | null): string => (mark === null ? '–' : String(Number(mark.toFixed(2))));
