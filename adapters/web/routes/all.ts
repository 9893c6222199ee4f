import type { Route } from '../route.js';
import { boardRoutes } from './board.js';
import { courseRoutes } from './courses.js';
import { importRoutes } from './imports.js';
import { instructorRoutes } from './instructors.js';
import { lmsRoutes } from './lms.js';
import { marksRoutes } from './marks.js';
import { memberRoutes } from './members.js';
import { messageRoutes } from './messages.js';
import { roundRoutes } from './round.js';
import { sessionRoutes } from './session.js';
import { studentRoutes } from './student.js';

export const routes: readonly Route[] = [
  ...sessionRoutes,
  ...instructorRoutes,
  ...lmsRoutes,
  ...courseRoutes,
  ...memberRoutes,
  ...importRoutes,
  ...roundRoutes,
  ...boardRoutes,
  ...marksRoutes,
  ...studentRoutes,
  ...messageRoutes,
];
