import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { sum } from '../../../../src/formation/numbers.js';
import { hoursText } from '../../../../src/formation/times/week.js';
import { topicOf } from '../../../../src/formation/topics/topic.js';
import type { Topic } from '../../../../src/formation/types.js';
import type { TopicList as Uploaded } from '../../../../src/roster/topic-table.js';
import { Button } from '../parts/button.js';
import { Check, Input, Select } from '../parts/fields.js';
import { FileDrop } from '../parts/file-drop.js';
import { Notice } from '../parts/states.js';
import { call } from '../shell/api.js';
import { count } from '../shell/wording.js';
import { useCourse } from './course-context.js';
import type { Editing } from './team-settings.js';

const numberFields = [
  ['teams', 'Teams'],
  ['min', 'Min size'],
  ['max', 'Max size'],
] as const;

function TopicRow({
  topic,
  onChange,
  onRemove,
}: {
  topic: Topic;
  onChange(change: Partial<Topic>): void;
  onRemove(): void;
}): JSX.Element {
  const { sections: open = [] } = topic;
  const sections = [...new Set([...useCourse().course.sections, ...open])];
  return (
    <fieldset class="topic-row" aria-label={topic.name || 'New topic'}>
      <Input label="Topic" required value={topic.name} onInput={(name) => onChange({ name })} />
      {numberFields.map(([field, label]) => (
        <Input
          key={field}
          label={label}
          type="number"
          min={field === 'teams' ? 0 : 1}
          required
          value={String(topic[field] ?? '')}
          onInput={(value) => onChange({ [field]: value === '' ? null : Number(value) })}
        />
      ))}
      <div class="topic-options">
        <Check label="Required" checked={topic.required ?? false} onChange={(required) => onChange({ required })} />
        {(sections.length > 1 || open.length > 0) && (
          <details>
            <summary>Open to {open.join(', ') || 'all sections'}</summary>
            {sections.map((section) => (
              <Check
                key={section}
                label={section}
                checked={open.includes(section)}
                onChange={(isOn) =>
                  onChange({ sections: isOn ? [...open, section] : open.filter((other) => other !== section) })
                }
              />
            ))}
          </details>
        )}
        <Button look="quiet" label={`Remove ${topic.name || 'this topic'}`} onClick={onRemove}>
          Remove
        </Button>
      </div>
    </fieldset>
  );
}

function TopicList({ settings: { topics = [], size, friendsFirst = false }, edit }: Editing): JSX.Element {
  const { id, counts } = useCourse().course;
  const [warnings, setWarnings] = useState<string[]>([]);
  const places = sum(topics.map(({ teams, max }) => teams * max));
  return (
    <>
      {topics.map((topic, i) => (
        <TopicRow
          key={i}
          topic={topic}
          onChange={(change) => edit({ topics: topics.with(i, { ...topic, ...change }) })}
          onRemove={() => edit({ topics: topics.toSpliced(i, 1) })}
        />
      ))}
      <div class="actions">
        <Button icon="plus" onClick={() => edit({ topics: [...topics, topicOf({ name: '' }, size)] })}>
          Add a topic
        </Button>
        <small role="status">
          {count(places, 'place')} for a class of {counts.students}.
          {places < counts.students && ' Each student to be placed needs one.'}
        </small>
      </div>
      <FileDrop
        label={topics.length > 0 ? 'Or replace the list with a file' : 'Or upload the list'}
        hint="With the columns topic, teams, min and max"
        onFiles={async ([file]) => {
          const read = await call<Uploaded>('POST', `/courses/${id}/topic-list`, { file, size });
          edit({ topics: read.topics });
          setWarnings(read.warnings);
        }}
      />
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <Check
        label="Friends first"
        hint="Nominations then come before how highly students ranked their topic."
        checked={friendsFirst}
        onChange={(isOn) => edit({ friendsFirst: isOn })}
      />
    </>
  );
}

export function TimeAndTopicSettings({ settings, edit }: Editing): JSX.Element {
  const { meet, topics = [] } = settings;
  const [isBegun, setBegun] = useState(false);
  const hasTopics = isBegun || topics.length > 0;
  const lengths = [...new Set([1, 1.5, 2, 3, 4, meet || 1])].sort((a, b) => a - b);
  return (
    <>
      <Select
        label="Time to meet"
        hint={Boolean(meet) && 'Students are asked when they are free. This comes before every aim but your rules.'}
        value={String(meet ?? '')}
        options={[
          ['', 'Do not ask'],
          ...lengths.map((hours) => [String(hours), `${hoursText(hours)} in a row each week`] as const),
        ]}
        onChange={(hours) => edit({ meet: Number(hours) || null })}
      />
      <Check
        label="Give each team a topic"
        hint={hasTopics && "Students rank them. The topics' sizes take the place of the team size."}
        checked={hasTopics}
        onChange={(isOn) => {
          setBegun(isOn);
          if (!isOn) edit({ topics: [] });
        }}
      />
      {hasTopics && <TopicList settings={settings} edit={edit} />}
    </>
  );
}
