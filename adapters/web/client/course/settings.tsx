import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { defaultSettings } from '../../../../src/formation/settings.js';
import { Button } from '../parts/button.js';
import { Check, Form, Input, Select } from '../parts/fields.js';
import { toast } from '../parts/toasts.js';
import { inputTime, lmsNames } from '../shell/wording.js';
import { ChatSettings } from './chat-link.js';
import { DeadlineFields } from './collecting.js';
import { useCourse } from './course-context.js';
import { Endings } from './endings.js';
import { LmsSettings } from './lms.js';
import { Rules } from './rules.js';
import { GradeSettings, Group, MethodSettings, MixSettings, SizeSettings } from './team-settings.js';

/** Only what was touched is sent, so a colleague's changes to other settings survive. */
function useEdits<T extends object>(stored: T): [shown: T, edit: (change: Partial<T>) => void, edits: Partial<T>] {
  const [edits, setEdits] = useState<Partial<T>>({});
  const differing = Object.entries(edits).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(stored[name as keyof T]),
  );
  const edit = (change: Partial<T>): void => setEdits((before) => ({ ...before, ...change }));
  return [{ ...stored, ...edits }, edit, Object.fromEntries(differing) as Partial<T>];
}

const hasAny = (edits: object): boolean => Object.keys(edits).length > 0;

function SettingsForm({ onReset }: { onReset(): void }): JSX.Element {
  const { course: stored, change } = useCourse();
  const { title, timeZone, gradeSource, writeGroups, strictNames, round: current, lms } = stored;
  const [course, editCourse, courseEdits] = useEdits({ title, timeZone, gradeSource, writeGroups, strictNames });
  const [settings, edit, settingEdits] = useEdits(current?.settings ?? defaultSettings);
  const [round, editRound, roundEdits] = useEdits({
    deadline: inputTime(current?.deadline ?? null, timeZone) || null,
    review: current?.review ?? false,
    avoidEarlier: current?.avoidEarlier ?? false,
  });
  const isDirty = [courseEdits, settingEdits, roundEdits].some(hasAny);

  async function save(): Promise<void> {
    if (hasAny(courseEdits)) await change('PATCH', '', courseEdits);
    if (hasAny(roundEdits) || hasAny(settingEdits))
      await change('PATCH', '/round', { ...roundEdits, settings: settingEdits });
    toast(stored.board && hasAny(settingEdits) ? 'Saved. Re-form the teams to apply it.' : 'Saved.');
    onReset();
  }
  const zones = [...new Set([timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
  return (
    <Form
      class={`settings ${isDirty ? 'dirty' : ''}`}
      submit="Save changes"
      disabled={!isDirty}
      aside={
        <>
          <Button onClick={onReset}>Discard</Button>
          <small>Not saved yet</small>
        </>
      }
      onSubmit={save}
    >
      <Group title="Teams" about="How large they are, and who may meet.">
        <SizeSettings settings={settings} edit={edit} />
        {(current?.number ?? 1) > 1 && (
          <Check
            label="Avoid teammates from earlier rounds"
            checked={round.avoidEarlier}
            onChange={(avoidEarlier) => editRound({ avoidEarlier })}
          />
        )}
      </Group>
      <Group title="Mix" about="Gender is optional, and never guessed.">
        <MixSettings settings={settings} edit={edit} />
      </Group>
      <Group title="Grades" about="Used to level the teams. No student ever sees one.">
        <GradeSettings
          settings={settings}
          edit={edit}
          source={course.gradeSource}
          onSource={(source) => editCourse({ gradeSource: source })}
        />
      </Group>
      <Group title="Choices" about="When students answer, and how.">
        <DeadlineFields
          {...{ timeZone: course.timeZone, review: round.review, deadline: round.deadline ?? '' }}
          setDeadline={(deadline) => editRound({ deadline: deadline || null })}
          setReview={(review) => editRound({ review })}
        />
        <Check
          label="Accept only a full name or email"
          hint="The bot then suggests nobody, so students cannot browse the class list."
          checked={course.strictNames}
          onChange={(on) => editCourse({ strictNames: on })}
        />
      </Group>
      <Group title="Course" about="Its name, its clock and its method.">
        <Input label="Course name" required value={course.title} onInput={(name) => editCourse({ title: name })} />
        <Select
          label="Time zone"
          value={course.timeZone}
          options={zones.map((zone) => [zone, zone.replaceAll('_', ' ')])}
          onChange={(zone) => editCourse({ timeZone: zone })}
        />
        <MethodSettings settings={settings} edit={edit} />
        {lms && (
          <Check
            label={`Write the teams to ${lmsNames[lms]} as groups`}
            checked={course.writeGroups}
            onChange={(on) => editCourse({ writeGroups: on })}
          />
        )}
      </Group>
    </Form>
  );
}

export function SettingsTab(): JSX.Element {
  const { course } = useCourse();
  const [resets, setResets] = useState(0);
  return (
    <div class="stack">
      <SettingsForm key={resets} onReset={() => setResets(resets + 1)} />
      <Group title="Rules" about="They come before every other aim. Students are never told of them.">
        <Rules />
      </Group>
      <Group title="Chat" about="Where the bot talks to students.">
        <ChatSettings />
      </Group>
      {course.lms && (
        <Group title="LMS" about="Where the roster comes from.">
          <LmsSettings />
        </Group>
      )}
      <Group title="Moving on" about="Each of these asks before it acts.">
        <Endings />
      </Group>
    </div>
  );
}
