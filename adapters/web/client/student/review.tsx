import type { JSX } from 'preact';
import type { OwnReviewView } from '../../routes/own-surveys.js';
import { Button } from '../parts/button.js';
import { Notice } from '../parts/states.js';
import { TextArea } from '../parts/text-area.js';
import { count, longTime } from '../shell/wording.js';
import { SurveyCard, type SurveyProps, ToldNotice } from './survey-card.js';
import { type Ratings, useRatings } from './use-ratings.js';

interface CriterionProps {
  survey: OwnReviewView;
  ratings: Ratings;
  index: number;
}

/** Its levels are read once, and then everyone is rated against them. */
function CriterionRows({ survey, ratings, index }: CriterionProps): JSX.Element {
  const { name, levels = [] } = survey.criteria[index] ?? {};
  return (
    <div class="rating-criterion">
      <h3>{name}</h3>
      <ol class="levels">
        {levels.map((level, i) => (
          <li key={i}>{level}</li>
        ))}
      </ol>
      {ratings.ratees.map(({ key, name: who, scores }) => (
        <div key={key} class="rating-row" role="radiogroup" aria-label={`${who}: ${name}`}>
          <span dir="auto">{who}</span>
          <div class="scale">
            {levels.map((level, i) => (
              <label key={i}>
                <input
                  type="radio"
                  name={`${survey.id}.${key}.${index}`}
                  aria-label={`${i + 1}: ${level}`}
                  checked={scores[index] === i + 1}
                  onChange={() => ratings.edit({ key, criterion: index, score: i + 1 })}
                />
                <span aria-hidden="true">{i + 1}</span>
              </label>
            ))}
          </div>
        </div>
      ))}
    </div>
  );
}

function Standing({ survey, ratings }: Omit<CriterionProps, 'index'>): JSX.Element {
  const left = ratings.ratees.flatMap(({ scores }) => scores).filter((score) => score === null).length;
  const saveButton = (text: string): JSX.Element => <Button onClick={ratings.save}>{text}</Button>;
  if (ratings.failure)
    return (
      <Notice tone="error" action={saveButton('Try again')}>
        Not saved yet. {ratings.failure}
      </Notice>
    );
  if (left > 0)
    return <Notice>{count(left, 'rating')} to go. Each is saved as you tap, and they count once all are given.</Notice>;
  if (survey.progress === 'answered' && !ratings.isUnsaved)
    return <Notice tone="good">Saved. Your ratings count.</Notice>;
  return <Notice action={saveButton('Save')}>Not saved yet.</Notice>;
}

export function ReviewCard({ survey, path, timeZone, onChange }: SurveyProps<OwnReviewView>): JSX.Element {
  const ratings = useRatings(path, survey, onChange);
  const others = ratings.ratees.filter(({ isSelf }) => !isSelf);
  return (
    <SurveyCard survey={survey} title="Rate your teammates">
      <p>You can answer, and change your answer, until {longTime(survey.deadline, timeZone)}.</p>
      <small>{survey.whoSees}</small>
      <div class="rating-criteria">
        {survey.criteria.map(({ name }, index) => (
          <CriterionRows key={name} survey={survey} ratings={ratings} index={index} />
        ))}
      </div>
      <details onFocusOut={() => ratings.isUnsaved && ratings.save()}>
        <summary>Add comments (optional)</summary>
        <div class="stack">
          {others.map(({ key, name, comment }) => (
            <TextArea
              key={key}
              label={`Comment on ${name}`}
              maxLength={survey.maxCommentLength}
              value={comment}
              onInput={(text) => ratings.edit({ key, comment: text })}
            />
          ))}
        </div>
      </details>
      <ToldNotice told={ratings.told} />
      <div role="status">
        <Standing survey={survey} ratings={ratings} />
      </div>
    </SurveyCard>
  );
}
