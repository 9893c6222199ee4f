import type { OwnSurvey } from '../../course/assessment/own-surveys.js';
import type { Button } from '../../ports/chat.js';
import { button, type SurveyStep } from '../actions.js';

/** Its stamp is the survey's id. */
export const surveyButton = ({ survey }: OwnSurvey, label: string, step: SurveyStep, value?: string): Button =>
  button(label, { course: survey.courseId, step, value, stamp: survey.id });
