import { z } from 'zod';
import type { Button } from '../ports/chat.js';
import { shorten } from '../shorten.js';
import type { CommandName } from './commands.js';

export const studentSteps = [
  ...(['confirm', 'change', 'pick', 'only', 'no-preference', 'gender', 'picked', 'take-back'] as const),
  ...(['write', 'send-note', 'tell-staff', 'drop-offer', 'work-with', 'keep-apart', 'apart-pick'] as const),
  ...(['times', 'topics'] as const),
] as const;
export type StudentStep = (typeof studentSteps)[number];

export const surveySteps = ['check-in', 'check-in-comment', 'rate', 'rate-comments', 'feedback'] as const;
export type SurveyStep = (typeof surveySteps)[number];

const actionSchema = z.object({
  course: z.string(),
  set: z.string().optional(),
  step: z.string(),
  value: z.string().optional(),
  /** What the button was made for: a question, a set or a revision. When that has moved on, the button is stale. */
  stamp: z.string().optional(),
});

/** What a button asks for. It gives no authority, and names no student. */
export type Action = z.infer<typeof actionSchema>;

export function button(
  label: string,
  action: Action & { step: CommandName | StudentStep | SurveyStep | 'choose-course' | 'cancel' },
  { primary = false } = {},
): Button {
  return { label: shorten(label, 75), action: JSON.stringify(action), ...(primary && { primary }) };
}

export function readAction(text: string): Action | null {
  try {
    return actionSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
