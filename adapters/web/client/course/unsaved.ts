import { useState } from 'preact/hooks';
import { defaultSettings } from '../../../../src/formation/settings.js';
import type { FormationSettings } from '../../../../src/formation/types.js';
import type { CourseView, RoundView } from '../../course-view.js';
import { toast } from '../parts/toasts.js';
import { recall, remember } from '../shell/memory.js';
import { inputTime } from '../shell/wording.js';
import { useCourse } from './course-context.js';

/** What the settings form shows, by where it is stored. */
interface Values {
  course: Pick<CourseView, 'title' | 'timeZone' | 'gradeSource' | 'writeGroups' | 'strictNames'>;
  round: Pick<RoundView, 'review' | 'avoidEarlier'> & { deadline: string | null };
  settings: FormationSettings;
}

export type Edits = { [Part in keyof Values]?: Partial<Values[Part]> };

interface Unsaved {
  shown: Values;
  isDirty: boolean;
  edit(change: Edits): void;
  save(): Promise<void>;
  discard(): void;
}

function storedValues({ title, timeZone, gradeSource, writeGroups, strictNames, round }: CourseView): Values {
  return {
    course: { title, timeZone, gradeSource, writeGroups, strictNames },
    round: {
      deadline: inputTime(round?.deadline ?? null, timeZone) || null,
      review: round?.review ?? false,
      avoidEarlier: round?.avoidEarlier ?? false,
    },
    settings: round?.settings ?? defaultSettings,
  };
}

function differing<T extends object>(stored: T, edits: Partial<T>): Partial<T> | undefined {
  const found = Object.entries(edits).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(stored[name as keyof T]),
  );
  return found.length > 0 ? (Object.fromEntries(found) as Partial<T>) : undefined;
}

/**
 * Changes to the settings, kept by the browser's tab until they are saved or discarded.
 * Only what was touched is sent, so a colleague's changes to other settings survive.
 */
export function useUnsaved(): Unsaved {
  const { course: view, change } = useCourse();
  const stored = storedValues(view);
  const [kept, setKept] = useState(recall().unsaved?.[view.id] ?? {});

  const editsWith = (more: Edits): Edits => ({
    course: differing(stored.course, { ...kept.course, ...more.course }),
    round: differing(stored.round, { ...kept.round, ...more.round }),
    settings: differing(stored.settings, { ...kept.settings, ...more.settings }),
  });
  const { course, round, settings } = editsWith({});

  function keep(edits: Edits): void {
    remember({ unsaved: { ...recall().unsaved, [view.id]: edits } });
    setKept(edits);
  }

  async function save(): Promise<void> {
    if (course) await change('PATCH', '', course);
    if (round || settings) await change('PATCH', '/round', { ...round, settings });
    toast(view.board && settings ? 'Saved. Re-form the teams to apply it.' : 'Saved.');
    keep({});
  }

  return {
    shown: {
      course: { ...stored.course, ...course },
      round: { ...stored.round, ...round },
      settings: { ...stored.settings, ...settings },
    },
    isDirty: Boolean(course ?? round ?? settings),
    edit: (more) => keep(editsWith(more)),
    save,
    discard: () => keep({}),
  };
}
