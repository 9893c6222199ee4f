/**
 * A site's courses. Each has `people`, `items` (`{ id, name, max }`), `sets` and `groups` (`{ id, name, setId, members }`).
 * A person is `{ id, name, email, role }`, with `grade` as a percentage, `scores` by item id, `sections` and `gender`.
 * They may be `suspended`, have `ended` their enrolment, or as staff be `deniedGrades` or `limited` to their own sections.
 * Its `columns` are the tool's in the gradebook: `{ id, label, max, resourceId, grades }`, and may be `locked` or `unpublished`.
 * Their `grades` are by person id: `{ score, at, feedback, locked }`. Staff who may read grades but not edit them are `readOnly`.
 * A course's `history` lists those it was copied from, and its `activityFor` the only students who can open the activity.
 */
export function createSchool() {
  let lastId = 2;
  const nextId = () => ++lastId;
  const courses = [];
  function addCourse({ title = 'Polymer Physics', students = [], items = [] } = {}) {
    const course = {
      id: courses.length + 2,
      title,
      items,
      history: [],
      activityFor: null,
      people: [],
      sets: [],
      groups: [],
      columns: [],
      /** What the gradebook shows: each column's label, and each graded student's score by name. */
      gradebook: () =>
        course.columns.map(({ label, grades }) => ({
          label,
          scores: Object.fromEntries(
            course.people.flatMap(({ id, name }) =>
              grades.get(id)?.score == null ? [] : [[name, grades.get(id).score]],
            ),
          ),
        })),
      /** A teacher types in the first column. `change` is of a grade, and is dated a second after the last unless it says. */
      editGrade(person, change) {
        const { grades } = course.columns[0];
        const before = grades.get(person.id);
        grades.set(person.id, { score: null, ...before, at: before ? before.at + 1000 : Date.now(), ...change });
      },
      enrol({ id: _, ...given }) {
        const id = nextId();
        const defaults = { role: 'student', email: `user${id}@example.edu`, sisId: `S${id}`, grade: null, scores: {} };
        course.people.push({ ...defaults, sections: [], ...given, id });
        return course.people.at(-1);
      },
      /** Someone of another course. */
      admit(person, given) {
        course.people.push({ ...person, grade: null, scores: {}, ...given });
        return course.people.at(-1);
      },
      active: () => course.people.filter(({ ended }) => !ended),
      /** Who may open the activity. */
      audience: () =>
        course.active().filter((person) => person.role !== 'student' || (course.activityFor?.includes(person) ?? true)),
      unenrol(...leaving) {
        course.people = course.people.filter((person) => !leaving.includes(person));
        for (const { grades } of course.columns) for (const { id } of leaving) grades.delete(id);
        for (const group of course.groups)
          group.members = group.members.filter((id) => !leaving.some((one) => one.id === id));
      },
      /** A group that the teacher made. */
      addGroup(setName, name, people) {
        if (!course.sets.some((set) => set.name === setName)) course.sets.push({ id: nextId(), name: setName });
        const setId = course.sets.find((set) => set.name === setName).id;
        course.groups.push({ id: nextId(), name, setId, members: people.map(({ id }) => id) });
        return course.groups.at(-1);
      },
    };
    course.teacher = course.enrol({ name: 'Tess Marlow', email: 'tess@example.edu', role: 'teacher' });
    course.students = students.map((student) => course.enrol(student));
    courses.push(course);
    return course;
  }

  /** As Moodle copies a course without its users: columns, groups and their sets keep their names and marks, and are empty. */
  function copyCourse(original, { students, withGroups }) {
    const copy = addCourse({ title: `${original.title} again`, students });
    copy.unenrol(copy.teacher);
    Object.assign(copy, { teacher: copy.admit(original.teacher), history: [original, ...original.history] });
    const setIds = new Map(original.sets.map(({ id }) => [id, nextId()]));
    copy.sets = original.sets.map((set) => ({ ...set, id: setIds.get(set.id) }));
    copy.columns = original.columns.map((column) => ({ ...column, id: nextId(), grades: new Map() }));
    if (withGroups)
      copy.groups = original.groups.map((group) => ({
        ...group,
        id: nextId(),
        setId: setIds.get(group.setId),
        members: [],
      }));
    return copy;
  }
  return {
    nextId,
    courses,
    addCourse,
    copyCourse,
    courseById: (id) => courses.find((course) => course.id === Number(id)),
  };
}
