export const toolName = 'formteams';
export const toolDescription = 'Forms fair teams in which students have someone they asked for';

export const rosterScope = 'https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly';

/** Canvas's LTI ids are not its REST ids, and its roster has no sections. These variables supply both. */
export const canvasCustomFields = {
  canvas_user_id: '$Canvas.user.id',
  canvas_course_id: '$Canvas.course.id',
  canvas_section_names: '$com.instructure.User.sectionNames',
};

export interface ToolUrls {
  login: string;
  launch: string;
  keys: string;
  /** The redirect URI of the Canvas API developer key. */
  canvasRedirect: string;
}

/** What an LMS admin types into a manual registration. */
export function toolUrls(publicUrl: string): ToolUrls {
  return {
    login: `${publicUrl}/lti/login`,
    launch: `${publicUrl}/lti/launch`,
    keys: `${publicUrl}/lti/keys`,
    canvasRedirect: `${publicUrl}/lti/canvas/callback`,
  };
}
