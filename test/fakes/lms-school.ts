/**
 * A site's courses. Each has `people`, `items` (`{ id, name, max }`), `sets` and `groups` (`{ id, name, setId, members }`).
 * A person is `{ id, name, email, role }`, with `grade` as a percentage, `scores` by item id, `sections` and `gender`.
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
      people: [],
      sets: [],
      groups: [],
      enrol({ id: _, ...given }) {
        const id = nextId();
        const defaults = { role: 'student', email: `user${id}@example.edu`, sisId: `S${id}`, grade: null, scores: {} };
        course.people.push({ ...defaults, sections: [], ...given, id });
        return course.people.at(-1);
      },
      unenrol(...leaving) {
        course.people = course.people.filter((person) => !leaving.includes(person));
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
  return { nextId, courses, addCourse, courseById: (id) => courses.find((course) => course.id === Number(id)) };
}
