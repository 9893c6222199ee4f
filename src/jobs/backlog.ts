// One process's list of a queue's due jobs, and whose turn it is. It only saves reading them again: the store decides.
import type { Job, Place } from './job.js';

export type Entry = Pick<Job, 'id' | 'group' | 'order'>;

/** Jobs that run one at a time: those of a group that have an order, or else a single job. */
export interface Line {
  key: string;
  place: Place;
  /** In order. A job stays until it has run. */
  entries: Entry[];
}

export interface Limits {
  /** How many jobs this process runs at once for each site. */
  atOnce: number;
  /** For a queue of long jobs, how many of those one course may have. */
  perCourse?: number;
}

type Courses = Map<Place['courseId'], Set<Line>>;

interface Site {
  /** Courses that have had no turn lately go first. */
  fresh: Courses;
  /** The others go round. One that has nothing left stays until its turn, so that a trickle of jobs cannot keep it fresh. */
  served: Courses;
  running: Set<Line>;
}

export interface Backlog {
  size(): number;
  has(jobId: string): boolean;
  /** False if the job has no line yet, and needs its place to start one. */
  join(job: Entry): boolean;
  add(job: Entry, place: Place): void;
  replace(line: Line, entries: Entry[]): void;
  /** The line whose turn it is, which then counts as running until it is given back. */
  take(isPaused: (site: string) => boolean): Line | null;
  /** Gives a line back without the job whose turn it was. If that turned out to need no running, the course keeps its turn. */
  advance(line: Line, entry: Entry | undefined, hasRun: boolean): void;
  /** Gives back a line that cannot start yet. It has no turn until `resume`. */
  park(line: Line): void;
  resume(): void;
}

/** Keeps hundreds of workspaces from opening thousands of calls. */
const sitesAtOnce = 16;

const keyOf = ({ id, group, order }: Entry): string => (order === undefined ? `job ${id}` : `group ${group}`);

export const byOrder = (a: Entry, b: Entry): number => (a.order ?? 0) - (b.order ?? 0) || (a.id < b.id ? -1 : 1);

export function createBacklog({ atOnce, perCourse }: Limits): Backlog {
  const ids = new Set<string>();
  const lines = new Map<string, Line>();
  const sites = new Map<string, Site>();
  const parked: Line[] = [];
  let running = 0;

  function siteOf({ site: name }: Place): Site {
    const site = sites.get(name) ?? { fresh: new Map(), served: new Map(), running: new Set() };
    sites.set(name, site);
    return site;
  }

  function enqueue(line: Line): void {
    if (line.entries.length === 0) return void lines.delete(line.key);
    const { fresh, served } = siteOf(line.place);
    const { courseId } = line.place;
    const waiting = served.get(courseId) ?? fresh.get(courseId);
    if (waiting) waiting.add(line);
    else fresh.set(courseId, new Set([line]));
  }

  function join({ id, group, order }: Entry): boolean {
    const entry = { id, group, order };
    const line = lines.get(keyOf(entry));
    if (!line || ids.has(id)) return ids.has(id);
    ids.add(id);
    line.entries.splice(line.entries.findLastIndex((other) => byOrder(other, entry) < 0) + 1, 0, entry);
    return true;
  }

  function nextOf(site: Site): Line | null {
    const isFull = (courseId: Place['courseId']): boolean =>
      perCourse !== undefined &&
      [...site.running].filter(({ place }) => place.courseId === courseId).length >= perCourse;
    for (const courses of [site.fresh, site.served]) {
      for (const [courseId, waiting] of courses) {
        if (isFull(courseId)) continue;
        courses.delete(courseId);
        const [line] = waiting;
        if (!line) continue;
        waiting.delete(line);
        site.served.set(courseId, waiting);
        return line;
      }
    }
    return null;
  }

  function release(line: Line): Site {
    const site = siteOf(line.place);
    site.running.delete(line);
    running--;
    return site;
  }

  return {
    size: () => ids.size,
    has: (jobId) => ids.has(jobId),
    join,
    add(job, place) {
      if (join(job)) return;
      const line = { key: keyOf(job), place, entries: [] };
      lines.set(line.key, line);
      join(job);
      enqueue(line);
    },
    replace(line, entries) {
      for (const { id } of line.entries) ids.delete(id);
      line.entries = entries.map(({ id, group, order }) => ({ id, group, order }));
      for (const { id } of entries) ids.add(id);
    },
    take(isPaused) {
      if (running >= atOnce * sitesAtOnce) return null;
      for (const [name, site] of sites) {
        if (site.running.size >= atOnce || isPaused(name)) continue;
        const line = nextOf(site);
        if (line || site.running.size === 0) sites.delete(name);
        if (!line) continue;
        sites.set(name, site);
        site.running.add(line);
        running++;
        return line;
      }
      return null;
    },
    advance(line, entry, hasRun) {
      const { fresh, served } = release(line);
      if (entry) {
        line.entries.splice(line.entries.indexOf(entry), 1);
        ids.delete(entry.id);
      }
      enqueue(line);
      const { courseId } = line.place;
      const waiting = served.get(courseId);
      if (hasRun || !waiting) return;
      served.delete(courseId);
      fresh.set(courseId, waiting);
    },
    park(line) {
      release(line);
      parked.push(line);
    },
    resume() {
      for (const line of parked.splice(0)) enqueue(line);
    },
  };
}
