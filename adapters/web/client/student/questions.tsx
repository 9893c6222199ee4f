import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { range } from '../../../../src/formation/numbers.js';
import { wakingHours } from '../../../../src/formation/times/typed.js';
import { hoursText, onDays, stretches, weekText, without } from '../../../../src/formation/times/week.js';
import type { QuestionsView } from '../../routes/questions.js';
import { Button } from '../parts/button.js';
import { Check, Form, Select } from '../parts/fields.js';
import { toast } from '../parts/toasts.js';
import { call } from '../shell/api.js';
import { useResource } from '../shell/use-resource.js';
import { WeekGrid } from './week-grid.js';

type Save = (value: unknown) => Promise<void>;

const savedState = (isAnswered: boolean, isChanged: boolean): string =>
  isAnswered && !isChanged ? 'Saved' : 'Not saved yet';

interface Answering {
  save: Save;
  /** The staff are entering it for a student. */
  isForOther?: boolean;
}

type TimesProps = Answering & { times: Omit<NonNullable<QuestionsView['times']>, 'setId'>; courseZone: string };

export function TimesForm({ times, courseZone, save, isForOther }: TimesProps): JSX.Element {
  const { value, hours, isAnswered } = times;
  const ownZone = isForOther ? courseZone : Intl.DateTimeFormat().resolvedOptions().timeZone;
  const firstZone = value ? (value.timeZone ?? courseZone) : ownZone;
  const [free, setFree] = useState(value?.free ?? []);
  const [timeZone, setTimeZone] = useState(firstZone);
  const [showsNights, setShowsNights] = useState(without(free, onDays(range(7), [wakingHours])).length > 0);
  const rows = range(24).filter((hour) => showsNights || (60 * hour >= wakingHours[0] && 60 * hour < wakingHours[1]));
  const zones = [...new Set([firstZone, courseZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
  const isChanged = timeZone !== firstZone || weekText(free) !== weekText(value?.free ?? []);
  const isShort = stretches(free, 60 * hours).length === 0;
  const nothing = isAnswered && !value ? `Any time suits ${isForOther ? 'them' : 'you'}.` : 'No hours are marked.';
  return (
    <Form
      submit={isForOther ? 'Save their times' : 'Save my times'}
      disabled={free.length === 0}
      aside={<Button onClick={() => save(null)}>Any time suits {isForOther ? 'them' : 'me'}</Button>}
      onSubmit={() => save({ free, timeZone })}
    >
      <Select
        label={isForOther ? 'Their time zone' : 'Your time zone'}
        value={timeZone}
        options={zones.map((zone) => [zone, zone.replaceAll('_', ' ')])}
        onChange={setTimeZone}
      />
      <WeekGrid free={free} hours={rows} onChange={setFree} />
      <Check label="Show the night too" checked={showsNights} onChange={setShowsNights} />
      <p role="status">
        <strong>{savedState(isAnswered, isChanged)}.</strong> {free.length === 0 ? nothing : `${weekText(free)}.`}
        {free.length > 0 && isShort && ` None of it is ${hoursText(hours)} in a row.`}
      </p>
    </Form>
  );
}

type RankingProps = Answering & { topics: Omit<QuestionsView['topics'][0], 'setId' | 'setName'> };

export function RankingForm({ topics, save, isForOther }: RankingProps): JSX.Element {
  const { offered, most, isAnswered, value } = topics;
  const [chosen, setChosen] = useState(
    range(Math.min(most, offered.length)).map((i) => offered.find((name) => name === value[i]) ?? ''),
  );
  const ranked = chosen.filter(Boolean);
  const gone = value.filter((name) => !offered.includes(name));
  // Picking a topic that has another rank swaps the two.
  const choose = (rank: number, name: string): void =>
    setChosen(
      chosen.map((other, i) => (i === rank ? name : name !== '' && other === name ? (chosen[rank] ?? '') : other)),
    );
  return (
    <Form
      submit={isForOther ? 'Save their topics' : 'Save my topics'}
      disabled={ranked.length === 0}
      aside={<Button onClick={() => save([])}>Any topic suits {isForOther ? 'them' : 'me'}</Button>}
      onSubmit={() => save(ranked)}
    >
      {chosen.map((name, rank) => (
        <Select
          key={rank}
          label={`Choice ${rank + 1}`}
          value={name}
          options={[['', 'Choose…'], ...offered.map((one) => [one, one] as const)]}
          onChange={(next) => choose(rank, next)}
        />
      ))}
      <p role="status">
        <strong>{savedState(isAnswered, ranked.join('\n') !== value.join('\n'))}.</strong>
        {isAnswered && value.length + ranked.length === 0 && ` Any topic suits ${isForOther ? 'them' : 'you'}.`}
        {gone.length > 0 && ` No longer on the list: ${gone.join('; ')}.`}
      </p>
    </Form>
  );
}

/** The open questions besides teammates. An answer given in chat shows here too. */
export function Questions({ courseId, timeZone }: { courseId: string; timeZone: string }): JSX.Element | null {
  const path = `/courses/${courseId}/questions`;
  const { data, set } = useResource<QuestionsView>(path, {
    pollMs: (view) => (view?.times || view?.topics.length ? 10_000 : 120_000),
  });
  if (!data || (!data.times && data.topics.length === 0)) return null;
  const saving =
    (question: string, setId: string): Save =>
    async (value) => {
      set(await call<QuestionsView>('POST', `${path}/${question}`, { setId, value }));
      toast('Saved.');
    };
  const { times } = data;
  return (
    <>
      {data.topics.map((topics) => (
        <section key={JSON.stringify(topics)} class="card stack">
          <h2>Which topics would you like{topics.setName && ` for ${topics.setName}`}?</h2>
          <p>Rank as many as you can, best first. If all of yours are full, you may get any other.</p>
          <RankingForm topics={topics} save={saving('topics', topics.setId)} />
        </section>
      ))}
      {times && (
        <section key={JSON.stringify(times)} class="card stack">
          <h2>When are you free to meet?</h2>
          <p>
            Your team will need {hoursText(times.hours)} in a row each week. Mark every hour that could work. Tap a day
            or an hour to mark all of it.
          </p>
          <TimesForm times={times} courseZone={timeZone} save={saving('availability', times.setId)} />
        </section>
      )}
    </>
  );
}
