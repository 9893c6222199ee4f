import type { Check } from './integration.js';

export type LmsProduct = 'moodle' | 'canvas' | 'other';

/** One course in one LMS. The first four fields together identify it: an issuer alone can span many schools. */
export interface LmsLink {
  issuer: string;
  clientId: string;
  deploymentId: string;
  contextId: string;
  product: LmsProduct;
  /** The course's short name. */
  label: string | null;
  membershipsUrl: string | null;
  /** The gradebook's columns. Null where the tool may not make and fill them, and missing until staff next launch. */
  lineItemsUrl?: string | null;
  /** The activity from which staff last launched. */
  resourceLinkId: string | null;
  resourceLinkTitle?: string | null;
  restCourseId: string | null;
  /** Which of the tool's custom fields that launch carried. */
  customFields?: string[];
}

/** An LMS that may launch the tool. */
export interface Registration {
  /** Follows from the issuer and the client id. */
  id: string;
  product: LmsProduct;
  issuer: string;
  clientId: string;
  authUrl: string;
  tokenUrl: string;
  keysUrl: string;
  /** The audience of token requests, where it is not `tokenUrl`. */
  audience: string | null;
  /** The schools whose rosters may be read. One Canvas key can serve several. */
  siteUrls: string[];
  source: 'settings' | 'link' | 'manual';
}

export interface MoodleCredential {
  product: 'moodle';
  siteUrl: string;
  token: string;
  /** The short name of a profile field. */
  genderField: string | null;
}

/** An API developer key. It reads nothing until a teacher has given consent. */
export interface CanvasCredential {
  product: 'canvas';
  siteUrl: string;
  clientId: string;
  clientSecret: string;
}

export type Credential = MoodleCredential | CanvasCredential;

/** The registrations and REST credentials of the settings and the store together. */
export interface Registry {
  list(): Promise<Registration[]>;
  get(id: string): Promise<Registration | null>;
  /** Adding a known registration again adds its sites. Throws `conflict` when its endpoints differ. */
  add(registration: Registration): Promise<void>;
  remove(id: string): Promise<void>;
  credentials(registration: Registration): Promise<(Credential & { fromSettings: boolean })[]>;
  attach(registration: Registration, credential: Credential): Promise<void>;
  detach(registration: Registration, siteUrl: string): Promise<void>;
}

export type LmsRole = 'instructor' | 'assistant' | 'student' | 'observer';

/** Someone as a launch or the LTI roster gives them. Null is what the LMS withheld. */
export interface LmsPerson {
  /** The LTI user id. */
  subject: string;
  role: LmsRole;
  name: string | null;
  email: string | null;
  restId: string | null;
  sisId: string | null;
  login: string | null;
  /** Canvas's, sorted. */
  sections: string[];
  /** Whether staff may read grades in the LMS. Only a launch can say. */
  seesGrades: boolean | null;
  /** Whether they may change them. */
  editsGrades: boolean | null;
  /** Whether staff see beyond their own sections there. */
  seesEveryone: boolean | null;
}

export interface Launch {
  link: LmsLink;
  title: string | null;
  person: LmsPerson;
  /** The context ids of the courses that this one was copied from, the latest first. */
  history: string[];
  /** The team set that a deep link names. It may be one of a course that this was copied from. */
  setId: string | null;
}

/** What an activity is to open: a team set, a new one, or the whole course. */
export type LinkTarget = { setId: string } | { name: string } | null;

/** What the REST API adds to the LTI roster. */
export interface PersonDetails {
  restId: string;
  sisId: string | null;
  /** Set where it is more exact than the roster's. */
  role: LmsRole | null;
  /** The account is suspended, though still enrolled. */
  isSuspended: boolean;
  sections: string[];
  /** In the site's own words. */
  gender: string | null;
  /** The groups that are not ours, each with the name of a group set that holds it. */
  groups: { set: string | null; name: string }[];
}

export interface People {
  people: PersonDetails[];
  /** The name of the course's default grouping. */
  defaultSet: string | null;
  permissions: Permissions | null;
  warnings: string[];
}

/** By REST user id, those whom the LMS lets read a course's grades, those who may change them, and those who see all its students. */
export interface Permissions {
  seesGrades: ReadonlySet<string>;
  editsGrades: ReadonlySet<string>;
  seesEveryone(restId: string): boolean;
}

export interface GradeItem {
  id: string;
  name: string;
}

export interface Gradebook {
  gradeItems(): Promise<GradeItem[]>;
  /**
   * By REST user id, a percentage for each graded item among those given, or for the course total when none is. It may
   * cover others than `userIds` too.
   */
  grades(itemIds: string[], userIds: string[]): Promise<{ percentages: Map<string, number[]>; warnings: string[] }>;
}

/** Another course of the same site. */
export interface OtherCourse {
  id: string;
  name: string;
}

export interface Teacher {
  memberId: string;
  restId: string | null;
}

export interface OtherGradebook extends Gradebook {
  name: string;
  /** The REST ids of everyone whom the LMS is known to let read all that this gives. */
  readers: ReadonlySet<string>;
}

export interface LmsGroup {
  id: string;
  /** The key of the team that it is marked with. */
  key: number;
  name: string;
  /** REST user ids. */
  members: string[];
}

export interface GroupLabel {
  key: number;
  /** The team's. The group's is made from it. */
  name: string;
}

/** The groups that formteams made under one tag, and no others. Opening it changes nothing. */
export interface GroupSet {
  groups: LmsGroup[];
  /** Makes the set if it is missing, and finishes what an interrupted try left. It comes before any other change. */
  prepare(): Promise<void>;
  create(label: GroupLabel): Promise<LmsGroup>;
  /** Corrects its name and mark, if need be. Returns its name. */
  relabel(group: LmsGroup, label: GroupLabel): Promise<string>;
  delete(group: LmsGroup): Promise<void>;
  /** Returns those whom the LMS would not take. */
  addMembers(group: LmsGroup, userIds: string[]): Promise<string[]>;
  removeMembers(group: LmsGroup, userIds: string[]): Promise<void>;
}

/** One course through the REST API, for one sync or one publication. An error names the permission to grant. */
export interface CourseApi extends Gradebook {
  people(): Promise<People>;
  /** Null where this API or this credential cannot tell. */
  permissions(): Promise<Permissions | null>;
  /** Those whose grades the LMS lets this teacher read. */
  otherCourses(teacher: Teacher): Promise<OtherCourse[]>;
  /** Asks the LMS each time. Null unless it lets this teacher read that course's grades. */
  gradebookOf(courseId: string, teacher: Teacher): Promise<OtherGradebook | null>;
  /** The tags of the group sets that formteams made, in this course or in one that it was copied from. */
  groupSets(): Promise<{ tag: string; name: string }[]>;
  /** `tag` is letters and digits, unique to the team set. */
  groupSet(tag: string, name: string): Promise<GroupSet>;
}

/** A column of the gradebook that this tool may fill. */
export interface GradeColumn {
  id: string;
  label: string;
  /** What it is out of. The LMS scales marks to it. */
  maximum: number;
  /** What it was made with, which outlasts a new label and a copy of the course. */
  key: string | null;
}

/** What a column holds for one student. */
export interface ColumnEntry {
  /** The LTI user id. */
  subject: string;
  /** Out of 100. Null for an entry whose grade was cleared, or that only has feedback. */
  mark: number | null;
  /** When it last changed, by the LMS's clock. */
  at: number | null;
  feedback: string | null;
}

export interface Score {
  subject: string;
  /** Out of 100. */
  mark: number;
  /** The LMS refuses a score that is older than the grade that it has. */
  at: number;
  /** The entry's, which is to stay. */
  feedback: string | null;
}

/** Why the LMS would not take one student's score. */
export type ScoreRefusal = 'not-enrolled' | 'locked' | 'outdated' | 'other';

/** This tool's columns in one course, through LTI Assignment and Grade Services. What holds for all students is thrown. */
export interface GradeService {
  columns(): Promise<GradeColumn[]>;
  /** Out of 100. The LMS makes another each time that it is asked. */
  addColumn(column: { label: string; key: string }): Promise<GradeColumn>;
  /** Everyone's, or one student's. */
  entries(column: GradeColumn, subject?: string): Promise<ColumnEntry[]>;
  /** Null when it was taken. */
  post(column: GradeColumn, score: Score): Promise<ScoreRefusal | null>;
}

export interface LmsCourse {
  id: string;
  lms: LmsLink;
}

/** What the use cases in src/course/lms ask of an LMS. */
export interface Lms {
  registry: Registry;
  /** Every page of the LTI roster. */
  roster(link: LmsLink): Promise<LmsPerson[]>;
  /** The part of it that may open one activity. */
  audience(link: LmsLink, resourceLinkId: string): Promise<LmsPerson[]>;
  /** Throws, with what to do, where the course has none. */
  gradeService(link: LmsLink): Promise<GradeService>;
  /** A hash under the server's secret, by which a person is recognised without being stored. */
  fingerprint(courseId: string, memberId: string): string;
  /** Null when no credential serves the course, or no teacher has given the consent that it needs. */
  api(course: LmsCourse): Promise<CourseApi | null>;
  /** Where this member of staff gives consent, and whether a consent stands. Null where none is asked for. */
  consent(courseId: string, memberId: string): Promise<{ url: string; given: boolean } | null>;
  withdrawConsent(courseId: string): Promise<void>;
  /** Throws when the LMS turns it down. */
  checkCredential(credential: Credential): Promise<Check>;
}
