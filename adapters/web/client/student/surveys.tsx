import type { JSX } from 'preact';
import type { FeedbackView, OwnReviewView, OwnSurveyView } from '../../routes/own-surveys.js';
import { Loaded, Notice } from '../parts/states.js';
import { useResource } from '../shell/use-resource.js';
import { longTime } from '../shell/wording.js';
import { CheckInCard } from './check-in.js';
import { ReviewCard } from './review.js';
import { SurveyCard, type SurveyProps } from './survey-card.js';

function FeedbackCard({ survey, path }: SurveyProps<OwnReviewView>): JSX.Element {
  const resource = useResource<FeedbackView>(`${path}/feedback`);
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
              <ul class="thread" aria-label="What your teammates wrote, in no particular order">
                {feedback.comments.map((comment, i) => (
                  <li key={i} class="lines" dir="auto">
                    {comment}
                  </li>
                ))}
              </ul>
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
  if (survey.isOpen) return <ReviewCard survey={survey} {...rest} />;
  if (survey.isReleased) return <FeedbackCard survey={survey} {...rest} />;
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
