import type { JSX } from 'preact';
import { Button } from '../parts/button.js';
import { Check, Form, Input, Select } from '../parts/fields.js';
import { Notice } from '../parts/states.js';
import { placeOf } from '../shell/place.js';
import { lmsNames } from '../shell/wording.js';
import { ChatSettings } from './chat-link.js';
import { DeadlineFields } from './collecting.js';
import { useCourse } from './course-context.js';
import { Endings } from './endings.js';
import { LmsSettings } from './lms.js';
import { Rules } from './rules.js';
import { GradeSettings, Group, MethodSettings, MixSettings, SizeSettings } from './team-settings.js';
import { type Edits, useUnsaved } from './unsaved.js';

/** For the other tabs, so that nobody forms teams believing that a change has been made. */
export function UnsavedNotice(): JSX.Element | null {
  const { course } = useCourse();
  const { isDirty, save, discard } = useUnsaved();
  if (!isDirty) return null;
  const buttons = (
    <div class="actions">
      <Button onClick={save}>Save them</Button>
      <Button look="quiet" onClick={discard}>
        Discard
      </Button>
    </div>
  );
  return (
    <Notice tone="warning" action={buttons}>
      Your changes to the <a href={placeOf(course.id, 'settings')}>settings</a> are not saved yet.
    </Notice>
  );
}

function SettingsForm(): JSX.Element {
  const { timeZone, round: current, lms } = useCourse().course;
  const { shown, isDirty, edit: change, save, discard } = useUnsaved();
  const { course, round, settings } = shown;
  const editCourse = (edits: Edits['course']): void => change({ course: edits });
  const editRound = (edits: Edits['round']): void => change({ round: edits });
  const edit = (edits: Edits['settings']): void => change({ settings: edits });
  const zones = [...new Set([timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
  return (
    <Form
      class={`settings ${isDirty ? 'dirty' : ''}`}
      submit="Save changes"
      disabled={!isDirty}
      aside={
        <>
          <Button onClick={discard}>Discard</Button>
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
  return (
    <div class="stack">
      <SettingsForm />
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
