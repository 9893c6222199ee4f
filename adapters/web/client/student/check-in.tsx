import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { checkInQuestion, type Mood, moodLabels, moods } from '../../../../src/course/assessment/moods.js';
import type { OwnCheckInView, Told } from '../../routes/own-surveys.js';
import { useAction } from '../parts/action.js';
import { Form } from '../parts/fields.js';
import { TextArea } from '../parts/text-area.js';
import { call } from '../shell/api.js';
import { newId } from '../shell/new-id.js';
import { longTime } from '../shell/wording.js';
import { SurveyCard, type SurveyProps, ToldNotice } from './survey-card.js';

export function CheckInCard({ survey, path, timeZone, onChange }: SurveyProps<OwnCheckInView>): JSX.Element {
  const [run] = useAction();
  const [told, setTold] = useState<string[]>([]);
  const [comment, setComment] = useState(() => ({ id: newId(), text: '' }));

  async function send(subpath: string, body: object): Promise<void> {
    setTold((await call<Told>('POST', path + subpath, body)).told);
    await onChange();
  }
  const answer = (mood: Mood): Promise<void> => run(() => send('/check-in', { answer: mood }));

  return (
    <SurveyCard survey={survey} title={checkInQuestion}>
      <div class="mood-buttons">
        {moods.map((mood) => (
          <button
            key={mood}
            type="button"
            class={`button ${mood === survey.mood ? 'primary' : 'plain'}`}
            aria-pressed={mood === survey.mood}
            onClick={() => answer(mood)}
          >
            {moodLabels[mood]}
          </button>
        ))}
      </div>
      <small>
        {survey.mood && `Saved. You can change it until ${longTime(survey.deadline, timeZone)}. `}
        {survey.whoSees}
      </small>
      <ToldNotice told={told} />
      {survey.mood && (
        <Form
          submit="Send to the staff"
          disabled={comment.text.trim() === ''}
          onSubmit={() => send('/comments', comment).then(() => setComment({ id: newId(), text: '' }))}
        >
          <TextArea
            label="Anything to add? (optional)"
            maxLength={2000}
            value={comment.text}
            // Other words are another comment, even if the first ones arrived and only the reply was lost.
            onInput={(text) => setComment({ id: newId(), text })}
          />
        </Form>
      )}
    </SurveyCard>
  );
}
