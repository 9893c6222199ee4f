/** One course in one LMS. The first four fields together identify it: an issuer alone can span many schools. */
export interface LmsLink {
  issuer: string;
  clientId: string;
  deploymentId: string;
  contextId: string;
  product: 'moodle' | 'canvas' | 'other';
  /** The course's short name. */
  label: string | null;
  membershipsUrl: string | null;
  resourceLinkId: string | null;
  restCourseId: string | null;
}

/** What the use cases in src/course/lms ask of an LMS. */
export interface Lms {
  gradeItems(link: LmsLink): Promise<{ id: string; name: string }[]>;
}
