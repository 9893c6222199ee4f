import type { Route } from '../route.js';
import { boardRoutes } from './board.js';
import { chatRoutes } from './chat.js';
import { connectionRoutes } from './connections.js';
import { courseRoutes } from './courses.js';
import { emailRoutes } from './email.js';
import { gradebookRoutes } from './gradebook.js';
import { importRoutes } from './imports.js';
import { inboxRoutes } from './inbox.js';
import { instructorRoutes } from './instructors.js';
import { latestSetRoutes } from './latest-set.js';
import { lmsRoutes } from './lms.js';
import { marksRoutes } from './marks.js';
import { memberRoutes } from './members.js';
import { messageRoutes } from './messages.js';
import { ownSurveyRoutes } from './own-surveys.js';
import { questionRoutes } from './questions.js';
import { sessionRoutes } from './session.js';
import { setRoutes } from './sets.js';
import { staffRoutes } from './staff.js';
import { studentRoutes } from './student.js';
import { studentViewRoute } from './student-view.js';
import { surveyRoutes } from './surveys.js';

const ordinary: readonly Route[] = [
  ...sessionRoutes,
  ...instructorRoutes,
  ...connectionRoutes,
  ...lmsRoutes,
  ...courseRoutes,
  ...chatRoutes,
  ...memberRoutes,
  ...staffRoutes,
  ...importRoutes,
  ...setRoutes,
  ...latestSetRoutes,
  ...inboxRoutes,
  ...emailRoutes,
  ...boardRoutes,
  ...surveyRoutes,
  ...marksRoutes,
  ...gradebookRoutes,
  ...studentRoutes,
  ...questionRoutes,
  ...ownSurveyRoutes,
  ...messageRoutes,
];

export const routes: readonly Route[] = [...ordinary, studentViewRoute(ordinary)];
