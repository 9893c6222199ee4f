import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FeedbackView, OwnReviewView, OwnSurveyView } from '../../routes/own-surveys.js';
import { Button } from '../parts/button.js';
import { Loaded, Notice } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { longTime } from '../shell/wording.js';
import { CheckInCard } from './check-in.js';
import { ReviewCard } from './review.js';
import { SurveyCard, type SurveyProps } from './survey-card.js';

function FeedbackCard({ survey, path }: SurveyProps<OwnReviewView>): JSX.Element {
  // Not by itself, since the page may be opened beside a teammate.
  const [isShown, setShown] = useState(false);
  const resource = useResource<FeedbackView>(isShown ? `${path}/feedback` : null);
  if (!isShown) {
    return (
      <SurveyCard survey={survey} title="Your feedback">
        <div class="actions">
          <Button onClick={() => setShown(true)}>See my feedback</Button>
        </div>
      </SurveyCard>
    );
  }
  return (
    <SurveyCard survey={survey} title="Your feedback">
      <Loaded resource={resource}>
        {({ feedback, note }) => (
          <>
            {feedback && (
              <dl class="feedback">
                {feedback.levels.map(({ criterion, level, description }) => (
                  <div key={criterion}>
                    <dt>{criterion}</dt>
                    <dd>
                      <strong>About {level} of 5.</strong> {description}
                    </dd>
                  </div>
                ))}
              </dl>
            )}
            {feedback && feedback.comments.length > 0 && (
              <>
                <h3>What your teammates wrote, in no particular order</h3>
                <ul class="bullets">
                  {feedback.comments.map((comment, i) => (
                    <li key={i} class="lines" dir="auto">
                      {comment}
                    </li>
                  ))}
                </ul>
              </>
            )}
            <small>{note}</small>
          </>
        )}
      </Loaded>
    </SurveyCard>
  );
}

function Survey({ survey, ...rest }: SurveyProps<OwnSurveyView>): JSX.Element | null {
  if (survey.kind === 'check-in') return <CheckInCard survey={survey} {...rest} />;
  if (survey.isOpen || survey.isReleased) {
    return (
      <>
        {survey.isOpen && <ReviewCard survey={survey} {...rest} />}
        {survey.isReleased && <FeedbackCard survey={survey} {...rest} />}
      </>
    );
  }
  if (survey.counts) return null;
  return (
    <Notice tone="warning">
      {survey.name} closed on {longTime(survey.deadline, rest.timeZone)}, without your ratings. If you need longer,
      message the staff. Anything that you had saved is kept.
    </Notice>
  );
}

interface Props {
  courseId: string;
  surveys: OwnSurveyView[];
  timeZone: string;
  onChange(): unknown;
}

/** What is open comes first. */
export function Surveys({ courseId, surveys, ...rest }: Props): JSX.Element {
  return (
    <div class="surveys">
      {surveys
        .toSorted((a, b) => Number(b.isOpen) - Number(a.isOpen))
        .map((survey) => (
          <Survey key={survey.id} survey={survey} path={`/courses/${courseId}/me/surveys/${survey.id}`} {...rest} />
        ))}
    </div>
  );
}
