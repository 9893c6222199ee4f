import { accessFeature } from './access/feature.js';
import { surveysFeature } from './assessment/feature.js';
import { gradebookFeature } from './assessment/gradebook/feature.js';
import { marksFeature } from './assessment/marks/feature.js';
import { coursesFeature } from './courses/feature.js';
import type { Feature } from './feature.js';
import { formingFeature } from './forming/feature.js';
import { inboxFeature } from './inbox/feature.js';
import { lmsFeature } from './lms/feature.js';
import { noticesFeature } from './notices/feature.js';
import { peopleFeature } from './people/feature.js';
import { publishingFeature } from './publishing/feature.js';
import { questionsFeature } from './questions/feature.js';
import { teamSetsFeature } from './team-sets/feature.js';

/** Erasure goes through them in this order. */
export const features: Feature[] = [
  accessFeature,
  questionsFeature,
  // Marks keep their factors while the ratings are still whole.
  marksFeature,
  surveysFeature,
  gradebookFeature,
  noticesFeature,
  inboxFeature,
  formingFeature,
  publishingFeature,
  teamSetsFeature,
  lmsFeature,
  peopleFeature,
  coursesFeature,
];
