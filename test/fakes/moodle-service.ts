// Moodle's REST web service: errors under status 200, calls that are all or nothing, and capabilities whose lack is silent.

class Refusal extends Error {}

function refuse(errorcode) {
  throw new Refusal(errorcode);
}

/** The form parser gives a long list as an object. */
const listOf = (value) => Object.values(value ?? refuse('invalidparameter'));

const escaped = (name) => name.replaceAll('&', '&amp;');

const shortNames = { student: 'student', teacher: 'editingteacher', ta: 'teacher', tutor: 'tutor' };

/** By Moodle's default roles. */
function may(person, capability) {
  if (!['teacher', 'ta', 'tutor'].includes(person.role)) return false;
  if (capability === 'moodle/grade:viewall') return !person.deniedGrades;
  if (capability === 'moodle/grade:edit') return person.role === 'teacher' && !person.readOnly;
  if (capability === 'moodle/site:accessallgroups') return person.role === 'teacher' && !person.limited;
  return capability !== 'moodle/course:viewsuspendedusers' || person.role === 'teacher';
}

function tableRow({ id, itemname, itemtype, percentageformatted }, userid) {
  const header = `<span class="gradeitemheader " tabindex="0">${escaped(itemname ?? 'Course total')}</span>`;
  const content = `<div class="${itemtype === 'course' ? 'courseitem' : 'item'} d-flex">${header}</div>`;
  return { itemname: { id: `row_${id}_${userid}`, content }, percentage: { content: percentageformatted } };
}

function readingFunctions({ courseOf, lacks, need }, settings, school) {
  const lockedOut = () => settings.separateGroups && lacks('moodle/site:accessallgroups');

  function gradeItems(course, person) {
    const row = (item, graderaw, grademax) => ({
      ...item,
      graderaw,
      ...(settings.showRanges && { grademin: 0, grademax }),
      percentageformatted: graderaw === null ? '-' : `${((100 * graderaw) / grademax).toFixed(2)} %`,
    });
    const unseen = course.items.filter((item) => item.hidden && lacks('moodle/grade:viewhidden'));
    const items = course.items
      .filter((item) => !unseen.includes(item))
      .map(({ id, name, max }) => ({
        ...row({ id, itemname: name, itemtype: 'mod' }, person.scores[id] ?? null, max),
        // An item for comments alone still has a range.
        ...(max === null && { percentageformatted: '', grademin: 0, grademax: 100 }),
      }));
    // A total's range covers only what that student has been graded on.
    const range = 100 + 50 * (person.id % 3);
    const withheld = person.grade === null || unseen.some((item) => item.id in person.scores);
    return [
      ...items,
      row({ id: 1, itemname: null, itemtype: 'course' }, withheld ? null : (person.grade * range) / 100, range),
    ];
  }

  function report({ courseid, userid = 0 }) {
    const course = courseOf(courseid);
    need('gradereport/user:view', 'moodle/grade:viewall');
    if (lockedOut()) refuse('notingroup');
    const asked = Number(userid) ? course.people.filter(({ id }) => id === Number(userid)) : course.active();
    if (Number(userid) && asked[0]?.suspended) refuse('suspended');
    const graded = asked.filter(({ role }) => role === 'student');
    return graded.map((person) => ({ userid: person.id, gradeitems: gradeItems(course, person) }));
  }

  return {
    core_enrol_get_enrolled_users_with_capability({ coursecapabilities }) {
      need('moodle/role:review');
      return listOf(coursecapabilities).flatMap(({ courseid, capabilities }) =>
        listOf(capabilities).map((capability) => ({
          capability,
          users: courseOf(courseid)
            .active()
            .filter((person) => may(person, capability))
            .map(({ id }) => ({ id })),
        })),
      );
    },
    core_course_get_courses_by_field: ({ value }) => ({
      courses: [{ groupmode: settings.separateGroups ? 1 : 0, defaultgroupingid: courseOf(value).defaultSetId ?? 0 }],
    }),
    core_user_get_users_by_field: ({ values }) =>
      listOf(values).map((id) => ({
        id: Number(id),
        suspended: school.courses.some(({ people }) => people.some((one) => one.id === Number(id) && one.suspended)),
      })),
    core_enrol_get_users_courses: ({ userid }) =>
      school.courses
        .filter((course) => course.active().some(({ id }) => id === Number(userid)))
        .map(({ id, title }) => ({ id, fullname: escaped(title), visible: 1 })),
    core_enrol_get_enrolled_users({ courseid, options }) {
      const asks = (option) => listOf(options).some(({ name }) => name === option);
      const people = courseOf(courseid).people.filter(({ ended }) => !asks(ended ? 'onlyactive' : 'onlysuspended'));
      need('moodle/course:viewparticipants', 'moodle/course:enrolreview');
      if (lockedOut()) return [];
      return people
        .filter(({ role }) => role === 'teacher' || !lacks('moodle/user:viewdetails'))
        .map(({ id, role, sisId, gender }) => ({
          id,
          roles: role in shortNames ? [{ shortname: shortNames[role] }] : [],
          ...(!lacks('moodle/user:viewalldetails') && {
            idnumber: sisId ?? undefined,
            customfields: gender ? [{ type: 'menu', name: 'Gender', shortname: 'gender', value: gender }] : undefined,
          }),
        }));
    },
    gradereport_user_get_grade_items(parameters) {
      const usergrades = report(parameters);
      if (courseOf(parameters.courseid).items.some(({ name }) => name.includes('&'))) refuse('invalidresponse');
      return { usergrades, warnings: [] };
    },
    gradereport_user_get_grades_table: (parameters) => ({
      tables: report(parameters).map(({ userid, gradeitems }) => ({
        userid,
        tabledata: [
          { itemname: { id: `cat_1_${userid}`, content: 'Course' } },
          [],
          ...gradeitems.map((item) => tableRow(item, userid)),
        ],
      })),
    }),
  };
}

function groupFunctions({ courseOf }, school) {
  const shown = ({ id, name, idnumber = '' }) => ({ id, name: escaped(name), idnumber });
  function find(kind, id) {
    const course =
      school.courses.find((one) => one[kind].some((entry) => entry.id === Number(id))) ?? refuse('invalidrecord');
    return { course, entry: course[kind].find((entry) => entry.id === Number(id)) };
  }
  function requireFree(others, { name, idnumber }) {
    if (/<\w/.test(name) || name.length > 254 || others.some((other) => other.name === name))
      refuse('invalidparameter');
    if (idnumber && others.some((other) => other.idnumber === idnumber)) refuse('idnumbertaken');
  }
  function create(kind, { courseid, name, idnumber, description }) {
    const existing = courseOf(courseid)[kind];
    if (description === undefined) refuse('invalidparameter');
    requireFree(existing, { name, idnumber });
    existing.push({ id: school.nextId(), name, idnumber, members: [] });
    if (kind === 'sets' && !idnumber) refuse('invalidresponse');
    return shown(existing.at(-1));
  }
  const each = (list, change) => {
    for (const item of listOf(list)) change(item);
    return null;
  };

  return {
    core_group_get_course_groups: ({ courseid }) => courseOf(courseid).groups.map(shown),
    core_group_get_course_groupings: ({ courseid }) => courseOf(courseid).sets.map(shown),
    core_group_get_groupings: ({ groupingids }) =>
      listOf(groupingids).map((id) => {
        const { course, entry } = find('sets', id);
        return { ...shown(entry), groups: course.groups.filter(({ setId }) => setId === entry.id).map(shown) };
      }),
    core_group_get_group_members: ({ groupids }) =>
      listOf(groupids).map((id) => ({ groupid: Number(id), userids: find('groups', id).entry.members })),
    core_group_create_groupings: ({ groupings }) => listOf(groupings).map((given) => create('sets', given)),
    core_group_create_groups: ({ groups }) => listOf(groups).map((given) => create('groups', given)),
    core_group_update_groups: ({ groups }) =>
      each(groups, ({ id, name, idnumber }) => {
        const { course, entry } = find('groups', id);
        requireFree(
          course.groups.filter((group) => group !== entry),
          { name, idnumber },
        );
        Object.assign(entry, { name, idnumber });
      }),
    core_group_assign_grouping: ({ assignments }) =>
      each(assignments, ({ groupingid, groupid }) => {
        find('groups', groupid).entry.setId = find('sets', groupingid).entry.id;
      }),
    core_group_add_group_members({ members }) {
      const isEnrolled = ({ groupid, userid }) =>
        find('groups', groupid).course.people.some(({ id }) => id === Number(userid));
      if (!listOf(members).every(isEnrolled)) refuse('invalidparameter');
      return each(members, ({ groupid, userid }) => {
        const { entry } = find('groups', groupid);
        entry.members = [...new Set([...entry.members, Number(userid)])];
      });
    },
    core_group_delete_group_members: ({ members }) =>
      each(members, ({ groupid, userid }) => {
        const { entry } = find('groups', groupid);
        entry.members = entry.members.filter((id) => id !== Number(userid));
      }),
    core_group_delete_groups: ({ groupids }) =>
      each(groupids, (id) => {
        const { course, entry } = find('groups', id);
        course.groups.splice(course.groups.indexOf(entry), 1);
      }),
  };
}

export function serveWebService(site, school, settings, token) {
  const lacks = (name) => settings.denied.has(name);
  const access = {
    lacks,
    need: (...capabilities) => capabilities.some(lacks) && refuse('nopermissions'),
    courseOf: (id) => (!lacks('moodle/course:view') && school.courseById(id)) || refuse('errorcoursecontextnotvalid'),
  };
  const functions = {
    ...readingFunctions(access, settings, school),
    ...groupFunctions(access, school),
    core_webservice_get_site_info: () => ({
      siteurl: site.url,
      release: '4.3 (Build: 20231009)',
      functions: Object.keys(functions).flatMap((name) => (lacks(name) ? [] : [{ name }])),
    }),
  };

  site.app.post('/webservice/rest/server.php', ({ body }, response) => {
    if (body.moodlewsrestformat !== 'json') return response.type('xml').send('<?xml version="1.0"?><RESPONSE/>');
    try {
      if (body.wstoken !== token || settings.token === 'deleted') refuse('invalidtoken');
      // The first call after its last day deletes a token, and is refused as a missing function is.
      if (settings.token === 'expired') Object.assign(settings, { token: 'deleted' }) && refuse('accessexception');
      if (!functions[body.wsfunction] || lacks(body.wsfunction)) refuse('accessexception');
      if (body.wsfunction.startsWith('core_group_')) access.need('moodle/course:managegroups');
      response.json(functions[body.wsfunction](body));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      response.json({ exception: 'moodle_exception', errorcode: error.message, message: 'See the error code.' });
    }
  });
}
