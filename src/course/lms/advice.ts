import type { LmsLink, LmsProduct } from '../../ports/lms.js';

/** Each is a sentence that says how to mend one gap, in the words of that LMS's own screens. */
export interface Advice {
  name: string;
  shareRoster: string;
  takeMarks: string;
  shareNames: string;
  shareEmails: string;
  addCredential: string;
  seeEveryone: string;
}

const moodleTool = "In the tool's settings in Moodle, an admin can set";
const canvasPrivacy = "A Canvas admin can set the LTI key's Privacy Level to Public.";

export const advice: Record<LmsProduct, Advice> = {
  moodle: {
    name: 'Moodle',
    shareRoster: `${moodleTool} "IMS LTI Names and Role Provisioning" to use the service. Then open formteams from the course again.`,
    takeMarks: `${moodleTool} "IMS LTI Assignment and Grade Services" to "Use this service for grade sync and column management". Then open formteams from the course again.`,
    shareNames: `${moodleTool} "Share launcher's name with tool" to Always.`,
    shareEmails: `${moodleTool} "Share launcher's email with tool" to Always.`,
    addCredential: 'The owner of this server can add a Moodle web-service token.',
    seeEveryone: "Grant moodle/user:viewdetails and moodle/site:accessallgroups to the web-service account's role.",
  },
  canvas: {
    name: 'Canvas',
    shareRoster:
      'A Canvas admin can turn on "Can retrieve user data associated with the context" in the LTI key. Then open formteams from the course again.',
    takeMarks:
      'A Canvas admin can let the LTI key create and view assignment data, view submission data, and create and update submission results. Then open formteams from the course again.',
    shareNames: canvasPrivacy,
    shareEmails: canvasPrivacy,
    addCredential: 'The owner of this server can add a Canvas API developer key.',
    seeEveryone:
      'Connect Canvas as a teacher who is not limited to some sections, and check that the LTI key has the custom field canvas_user_id=$Canvas.user.id.',
  },
  other: {
    name: 'The LMS',
    shareRoster: 'Its admin can turn on Names and Role Provisioning for this tool.',
    takeMarks:
      'Its admin can turn on Assignment and Grade Services for this tool, with line items, results and scores. Then open formteams from the course again.',
    shareNames: "Its admin can share names in the tool's privacy settings.",
    shareEmails: "Its admin can share email addresses in the tool's privacy settings.",
    addCredential: 'Only Moodle and Canvas give grades to formteams.',
    seeEveryone: '',
  },
};

/** Why a course without the grade service's address cannot send marks, and what to do. */
export function whyNoGradeService({ product, lineItemsUrl }: LmsLink): string {
  const { name, takeMarks } = advice[product];
  return lineItemsUrl === undefined
    ? `${name} has not yet said whether formteams may write to this course's gradebook. Open formteams from the course again.`
    : `${name} does not let formteams write to its gradebook. ${takeMarks}`;
}

/** A school's Canvas can have several addresses, and its key must be given for the one that its launches name. */
export function howToAddCredential({ product, membershipsUrl }: LmsLink): string {
  const where = product === 'canvas' && membershipsUrl ? ` Its address must be ${new URL(membershipsUrl).origin}.` : '';
  return advice[product].addCredential + where;
}
