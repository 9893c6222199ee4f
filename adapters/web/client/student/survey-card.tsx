import type { ComponentChildren, JSX } from 'preact';
import type { SurveyHead } from '../../routes/own-surveys.js';
import { Notice } from '../parts/states.js';

export interface SurveyProps<View> {
  survey: View;
  /** Where its API is. */
  path: string;
  timeZone: string;
  /** Loads the student's page again. */
  onChange(): unknown;
}

interface Props {
  survey: SurveyHead;
  title: string;
  children: ComponentChildren;
}

export function SurveyCard({ survey: { name, setName, team }, title, children }: Props): JSX.Element {
  const label = [setName, name].filter(Boolean).join(' · ');
  return (
    <section class="card stack survey" aria-label={`${label}: ${title}`}>
      <div>
        <p class="eyebrow">
          {label} · {team}
        </p>
        <h2>{title}</h2>
      </div>
      {children}
    </section>
  );
}

/** What the server had to say, read out when it appears. */
export const ToldNotice = ({ told }: { told: string[] }): JSX.Element => (
  <div class="told" role="status">
    {told.length > 0 && <Notice>{told.join(' ')}</Notice>}
  </div>
);
