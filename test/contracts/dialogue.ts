import { staffDialogues } from './dialogue-staff.js';
import { studentDialogues } from './dialogue-students.js';
import { surveyDialogues } from './dialogue-surveys.js';

/**
 * What the bot says, as transcripts that every chat adapter must be able to carry. A driver with no `link` is the web,
 * where the bot never speaks first and there are no rooms. Set SHOW_TRANSCRIPTS=1 to read the replies in full.
 */
export function dialogueContract(startDriver) {
  studentDialogues(startDriver);
  staffDialogues(startDriver);
  surveyDialogues(startDriver);
}
