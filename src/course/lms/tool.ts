import type { LmsProduct } from '../../ports/lms.js';

export const toolName = 'formteams';
export const toolDescription = 'Forms fair teams in which students have someone they asked for';

export const rosterScope = 'https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly';

/** To make a column, read what it holds, and fill it. They reach only the tool's own columns. */
export const gradeScopes = ['lineitem', 'result.readonly', 'score'].map(
  (name) => `https://purl.imsglobal.org/spec/lti-ags/scope/${name}`,
);

export const toolScopes = [rosterScope, ...gradeScopes];

const history = { context_history: '$Context.id.history' };

/**
 * What each LMS is asked to add to a launch. Canvas's LTI ids are not its REST ids, its roster has no sections, and its
 * roles say nothing of what someone may do.
 */
export const customFieldsFor: Record<LmsProduct, Record<string, string>> = {
  canvas: {
    canvas_user_id: '$Canvas.user.id',
    canvas_course_id: '$Canvas.course.id',
    canvas_section_names: '$com.instructure.User.sectionNames',
    canvas_section_restricted: '$Canvas.course.sectionRestricted',
    canvas_permissions: '$Canvas.membership.permissions<view_all_grades,manage_grades,manage_groups_manage>',
    ...history,
  },
  moodle: history,
  other: history,
};

/** The custom field of a deep link. */
export const setField = 'team_set';

/** Where Canvas lets a teacher pick a team set: for an assignment, and for an item of a module. */
export const canvasLinkPlacements = ['assignment_selection', 'link_selection'];

export interface ToolUrls {
  login: string;
  launch: string;
  keys: string;
  logo: string;
  /** The redirect URI of the Canvas API developer key. */
  canvasRedirect: string;
}

/** What an LMS admin types into a manual registration. */
export function toolUrls(publicUrl: string): ToolUrls {
  return {
    login: `${publicUrl}/lti/login`,
    launch: `${publicUrl}/lti/launch`,
    keys: `${publicUrl}/lti/keys`,
    logo: `${publicUrl}/icon.svg`,
    canvasRedirect: `${publicUrl}/lti/canvas/callback`,
  };
}
