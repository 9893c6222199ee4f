// What must hold for every LMS, from the launch to the gradebook. Each adapter's tests run it on their own fake.
import { describe } from 'vitest';
import { classContract } from './lms-class.js';
import { earlierGradesContract } from './lms-earlier-grades.js';
import { gradebookContract } from './lms-gradebook.js';
import { gradebookFaultsContract } from './lms-gradebook-faults.js';
import { gradesContract } from './lms-grades.js';
import { groupsContract } from './lms-groups.js';
import { laterGroupsContract } from './lms-later-groups.js';
import { launchContract } from './lms-launch.js';
import { linksContract } from './lms-links.js';
import { nextTermContract } from './lms-next-term.js';
import { permissionsContract } from './lms-permissions.js';
import { rosterContract } from './lms-roster.js';
import { setupContract } from './lms-setup.js';

/** `quirks` gives that LMS's own way to bring a state about. See test/lms. */
export function lmsContract(startFake, quirks) {
  describe('set-up', () => setupContract(startFake, quirks));
  describe('launch', () => launchContract(startFake));
  describe('roster', () => rosterContract(startFake, quirks));
  describe('grades', () => gradesContract(startFake, quirks));
  describe('the class', () => classContract(startFake, quirks));
  describe('permissions', () => permissionsContract(startFake, quirks));
  describe('deep links', () => linksContract(startFake));
  describe('grades from an earlier course', () => earlierGradesContract(startFake));
  describe('groups that are in use', () => laterGroupsContract(startFake, quirks));
  describe('the next term', () => nextTermContract(startFake));
  describe('groups', () => groupsContract(startFake, quirks));
  describe('the gradebook', () => gradebookContract(startFake));
  describe('the gradebook, when things go wrong', () => gradebookFaultsContract(startFake));
}
