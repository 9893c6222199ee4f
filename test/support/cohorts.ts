import { seededRandom, shuffled } from '../../src/formation/random.js';
import type { Gender, Student } from '../../src/formation/types.js';

export interface CohortOptions {
  size: number;
  seed?: number;
  /** The share of students who nominate. */
  participation?: number;
  /** The share of women. The rest are men, but for the next two shares. */
  women?: number;
  nonbinary?: number;
  undisclosed?: number;
  /** The share of students with no grade. Grades are out of 4. */
  ungraded?: number;
  /** The share of nominations that go to a few popular students instead of friends. */
  stars?: number;
  /** Section names, given to equal runs of students. */
  sections?: string[];
  /** Further columns, each with the values to draw from. */
  attributes?: Record<string, string[]>;
}

const words = (text: string): string[] => text.split(/,\s*/);

// Given and family names are drawn from one tradition, so that the whole names read as real ones.
const traditions = [
  [
    'Amelia, Chloe, Grace, Hannah, Imogen, Megan',
    'Oliver, Callum, Daniel, Ethan, Harry, Thomas',
    "Bennett, Clarke, Fletcher, Hughes, O'Connor, Whitaker, MacLeod, Parry-Jones",
  ],
  [
    'Xinyi, Meilin, Yuting, Shuang, Jing, Ruoxi',
    'Haoran, Junjie, Zihan, Wenbo, Yifan, Lei',
    'Chen, Huang, Liang, Wang, Zhao, Zhou, Guo, Xu',
  ],
  [
    'Ananya, Divya, Ishita, Kavya, Meera, Priya',
    'Arjun, Karthik, Nikhil, Rohan, Siddharth, Vikram',
    'Banerjee, Desai, Iyer, Kapoor, Nair, Patel, Reddy, Sharma',
  ],
  [
    'Amira, Fatima, Layla, Mariam, Salma, Yasmin',
    'Bilal, Hamza, Karim, Omar, Tariq, Yusuf',
    'Al-Farsi, Aziz, Darwish, Haddad, Mansour, Nasser, Rahman, Saleh',
  ],
  [
    'Camila, Inés, Lucía, Marta, Sofía, Valeria',
    'Andrés, Diego, Javier, José, Mateo, Rafael',
    'Álvarez, Castillo, de la Cruz, Fernández, Herrera, Muñoz, Ortega, Rojas',
  ],
  [
    'Abena, Adaeze, Chioma, Folake, Ngozi, Zainab',
    'Chidi, Emeka, Femi, Kofi, Kwame, Tunde',
    'Adeyemi, Asante, Balogun, Boateng, Mensah, Nwosu, Okeke, Owusu',
  ],
  [
    'Annika, Freja, Greta, Johanna, Lena, Zoë',
    'Anders, Björn, Felix, Jonas, Lukas, Søren',
    'Bergström, Fischer, Jansen, Krüger, Lindqvist, Müller, Schäfer, van Dijk',
  ],
  [
    'Aiko, Hana, Mei, Naomi, Sakura, Yui',
    'Daiki, Haruto, Kenji, Ren, Sota, Takumi',
    'Fujita, Hayashi, Ito, Kobayashi, Mori, Nakamura, Sato, Watanabe',
  ],
].map(([women = '', men = '', families = '']) => ({ women: words(women), men: words(men), families: words(families) }));

/** An invented class, the same for the same options. Friends come in small circles, mostly of one gender. */
export function generateCohort(options: CohortOptions): Student[] {
  const { size, seed = 1, women = 0.3, nonbinary = 0, undisclosed = 0, ungraded = 0, sections = [] } = options;
  const random = seededRandom(seed);
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)] as T;
  const taken = new Set<string>();

  const drawGender = (): Gender | null => {
    const draw = random();
    if (draw < women) return 'woman';
    if (draw < women + nonbinary) return 'nonbinary';
    return draw < women + nonbinary + undisclosed ? null : 'man';
  };
  const drawName = (gender: Gender | null): string => {
    for (let tries = 0; ; tries++) {
      const { women: hers, men: his, families } = pick(traditions);
      const given = gender === 'woman' ? hers : gender === 'man' ? his : [...hers, ...his];
      // Once the plain names run out, middle names keep them unique.
      const middle = Array.from({ length: Math.floor(tries / 4) }, () => pick(given));
      const name = [pick(given), ...middle, pick(families)].join(' ');
      if (!taken.has(name) && taken.add(name)) return name;
    }
  };
  const drawGrade = (): number => {
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    return Math.round(100 * Math.min(4, Math.max(1, 3.15 + 0.42 * normal))) / 100;
  };

  const students = Array.from({ length: size }, (_, i): Student => {
    const gender = drawGender();
    const name = drawName(gender);
    const mailbox = name
      .normalize('NFD')
      .toLowerCase()
      .replaceAll('ø', 'o')
      .replace(/[^a-z ]/g, '')
      .replaceAll(' ', '.');
    return {
      id: `s${1001 + i}`,
      name,
      email: `${mailbox}@example.edu`,
      gender,
      grade: random() < ungraded ? null : drawGrade(),
      nominations: [],
      section: sections[Math.floor((i * sections.length) / size)] ?? null,
      attributes: Object.fromEntries(Object.entries(options.attributes ?? {}).map(([key, all]) => [key, pick(all)])),
    };
  });
  for (const section of new Set(students.map((student) => student.section))) {
    nominate(
      students.filter((student) => student.section === section),
      options,
      random,
    );
  }
  return students;
}

function nominate(students: Student[], { participation = 0.85, stars = 0 }: CohortOptions, random: () => number): void {
  const pick = (among: Student[]): Student => among[Math.floor(random() * among.length)] as Student;
  const popular = shuffled(students, random).slice(0, Math.ceil(students.length / 20));
  const line = students
    .map((student) => ({ student, place: random() + (student.gender === 'woman' ? 0.7 : 0) }))
    .sort((a, b) => a.place - b.place)
    .map(({ student }) => student);
  while (line.length > 0) {
    const circle = line.splice(0, 2 + Math.floor(random() * 6));
    // Some circles have a core of three who agree beforehand to name each other.
    const core = circle.length >= 3 && random() < 0.25 * participation ? circle.slice(0, 3) : [];
    for (const student of core) student.nominations = core.filter((other) => other !== student).map(({ id }) => id);
    for (const student of circle.slice(core.length)) {
      if (random() >= participation) continue;
      const wanted = random() < 0.85 ? 2 : 1;
      for (let tries = 0; student.nominations.length < wanted && tries < 8; tries++) {
        const { id } = pick(random() < stars ? popular : random() < 0.85 ? circle : students);
        if (id !== student.id && !student.nominations.includes(id)) student.nominations.push(id);
      }
    }
  }
}

/** The plain roster layout. The generator's text needs no quoting. */
export function cohortCsv(students: Student[]): string {
  const rows = students.map(({ id, name, email, gender, grade, nominations: [first, second] }) =>
    [id, name, email, gender, grade, first, second].map((cell) => cell ?? '').join(','),
  );
  return `${['id,name,email,gender,gpa,nomination_1,nomination_2', ...rows].join('\n')}\n`;
}
