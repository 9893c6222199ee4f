import { expect, test } from 'vitest';
import { noLimits } from '../../src/course/access/limits.js';
import { syncCourse } from '../../src/course/lms/sync.js';
import { startCourse } from '../lms/tool.js';

const withoutGrades = { sections: null, hidesGrades: true };

export function permissionsContract(startFake, { putInSection, keepToSections, beforeUpgrade }) {
  test.each(['ta', 'teacher'])(
    'a %s whom the LMS denies grades is kept from them, for as long as it does',
    async (role) => {
      const { lms, tool, context, open } = await startCourse(startFake);
      const colleague = lms.course.enrol({ name: 'Cal League', role, deniedGrades: true });
      const course = await open();
      expect(await course.limitsOf(colleague)).toEqual(withoutGrades);
      await tool.enter(lms, colleague);
      await syncCourse(context, course.id);
      expect(await course.limitsOf(colleague)).toEqual(withoutGrades);

      for (const deniedGrades of [false, true]) {
        await tool.enter(lms, Object.assign(colleague, { deniedGrades }));
        expect((await course.limitsOf(colleague)).hidesGrades).toBe(deniedGrades);
      }
      expect(await course.limitsOf(lms.teacher)).toEqual(noLimits);
    },
  );

  test('while the API fails, limits stand, and a newcomer whom it would deny gets no grades', async () => {
    const { lms, tool, context, open } = await startCourse(startFake);
    const denied = lms.course.enrol({ name: 'Dee Nied', role: 'ta', deniedGrades: true });
    const course = await open();
    lms.fail(/server\.php|\/api\/v1\//, (response) => response.status(503).end());
    const newcomer = lms.course.enrol({ name: 'Nia New', role: 'ta', deniedGrades: true });
    for (const person of [lms.teacher, denied, newcomer]) await tool.enter(lms, person);
    await expect(syncCourse(context, course.id)).rejects.toThrow('503');
    expect(await Promise.all([lms.teacher, denied, newcomer].map(course.limitsOf))).toEqual([
      noLimits,
      withoutGrades,
      withoutGrades,
    ]);
  });

  test('staff whom the LMS keeps to their own sections see only those, and none before that is known', async () => {
    const { lms, tool, context, open } = await startCourse(startFake);
    putInSection(lms, 'Lab B', lms.students.slice(4));
    const course = await open();
    const assistant = lms.course.enrol({ name: 'Tam Assist', role: 'ta' });
    putInSection(lms, 'Lab A', [...lms.students.slice(0, 4), assistant]);
    keepToSections(lms, assistant, true);
    await tool.enter(lms, assistant);
    expect((await course.limitsOf(assistant)).sections).toEqual([]);
    await tool.settle();
    expect(await course.limitsOf(assistant)).toEqual({
      sections: [(await course.member(lms.students[0])).section],
      hidesGrades: false,
    });

    keepToSections(lms, assistant, false);
    await syncCourse(context, course.id);
    expect(await course.limitsOf(assistant)).toEqual(noLimits);
  });

  test('a tool and a credential from the first release go on working, and doctor says what they lack', async () => {
    const { lms, tool, open } = await startCourse(startFake);
    const lacking = beforeUpgrade(lms);
    lms.signer.gradeScopes = [];
    const assistant = lms.course.enrol({ name: 'Tam Assist', role: 'ta' });
    const course = await open();
    expect((await course.lastSync()).error).toBeNull();
    expect((await course.member(lms.students[0])).grades.lms).toBe(40);
    expect(await course.limitsOf(assistant)).toEqual(noLimits);
    const checks = await tool.check();
    expect(checks.map(({ ok }) => ok)).toEqual([true, true, true]);
    for (const need of [
      ...lacking,
      'context_history=$Context.id.history',
      'open one team set',
      'write to its gradebook',
    ])
      expect(checks.map(({ detail }) => detail).join()).toContain(need);
  });
}
