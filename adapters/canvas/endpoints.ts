const viewPeople = 'Users - view list';
const viewGrades = 'Grades - view all grades';
const viewGroups = 'Groups - view all student groups';
const addGroups = 'Groups - add';
const manageGroups = 'Groups - manage';

/** Every call that is made, as Canvas spells its scope, with the course permission that it needs. */
export const permissionFor = {
  'GET|/api/v1/courses/:course_id/enrollments': viewPeople,
  'GET|/api/v1/courses/:course_id/sections': viewPeople,
  'GET|/api/v1/courses/:course_id/assignments': viewGrades,
  'GET|/api/v1/courses/:course_id/assignments/:assignment_id/submissions': viewGrades,
  'GET|/api/v1/courses/:course_id/groups': viewGroups,
  'GET|/api/v1/courses/:course_id/group_categories': manageGroups,
  'POST|/api/v1/courses/:course_id/group_categories': addGroups,
  'POST|/api/v1/group_categories/:group_category_id/groups': addGroups,
  'PUT|/api/v1/groups/:group_id': manageGroups,
  'DELETE|/api/v1/groups/:group_id': 'Groups - delete',
  'GET|/api/v1/groups/:group_id/memberships': viewGroups,
  'POST|/api/v1/groups/:group_id/memberships': manageGroups,
  'DELETE|/api/v1/groups/:group_id/users/:user_id': manageGroups,
};

export type Endpoint = keyof typeof permissionFor;

export const scopes = Object.keys(permissionFor).map((endpoint) => `url:${endpoint}`);

export const needsPermission = (permission: string): string =>
  `The teacher who connected Canvas needs the permission "${permission}" in this course. Grant it, or connect as someone who has it.`;

export const needsGradePermission = needsPermission(viewGrades);
