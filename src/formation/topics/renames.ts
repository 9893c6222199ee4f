import { distance } from 'fastest-levenshtein';
import type { Topic } from '../types.js';
import { topicKey } from './topic.js';

const mostFormerNames = 10;

/** A mended slip, or a name with more or less after it. "Project 1" is not "Project 2", nor "Group A" "Group B". */
function isRespelt(one: string, other: string): boolean {
  const [short = '', long = ''] = [topicKey(one), topicKey(other)].sort((a, b) => a.length - b.length);
  if (long.startsWith(short) && /^($|[\s:,.(])/.test(long.slice(short.length))) return true;
  const labels = (key: string): string => (key.match(/\d+|[+#]|\b(\p{L}|[ivx]+)\b/gu) ?? []).join();
  return labels(short) === labels(long) && distance(short, long) <= Math.min(3, long.length / 5);
}

/** The new list, in which a topic that was only spelt anew knows its former names. In any doubt it is a new topic. */
export function withFormerNames(before: readonly Topic[], after: readonly Topic[]): Topic[] {
  const earlier = new Map(before.map((topic) => [topic.name, topic]));
  const names = new Set(after.map(({ name }) => name));
  const gone = before.filter(({ name }) => !names.has(name));
  const pairs = after
    .filter(({ name }) => !earlier.has(name))
    .flatMap(({ name }) => gone.filter((old) => isRespelt(old.name, name)).map((old) => ({ name, old })));
  const renamedFrom = (name: string): Topic | undefined => {
    const [pair, rival] = pairs.filter((one) => one.name === name);
    return pair && !rival && pairs.every((one) => one === pair || one.old !== pair.old) ? pair.old : undefined;
  };
  return after.map(({ formerNames: _given, ...topic }) => {
    const old = earlier.get(topic.name) ?? renamedFrom(topic.name);
    const former = old ? [...(old.formerNames ?? []), old.name].filter((name) => !names.has(name)) : [];
    return former.length > 0 ? { ...topic, formerNames: former.slice(-mostFormerNames) } : topic;
  });
}

/** Gives the name that a topic has now, for one that it may have had. Any other name stays as it is. */
export function presentNames(topics: readonly Topic[] = []): (name: string) => string {
  const now = new Map(topics.flatMap(({ name, formerNames = [] }) => formerNames.map((former) => [former, name])));
  return (name) => now.get(name) ?? name;
}
