// `npm run bench -- NAME [arguments]` runs NAME.ts of this folder, and plain `npm run bench` the solver's.
import { readdirSync } from 'node:fs';

const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.ts') && file !== 'run.ts')
  .map((file) => file.slice(0, -'.ts'.length));
const [name = 'solver'] = process.argv.splice(2, 1);

if (names.includes(name)) {
  await import(`./${name}.ts`);
} else {
  console.error(`There is no benchmark "${name}". Choose from: ${names.join(', ')}.`);
  process.exitCode = 1;
}
