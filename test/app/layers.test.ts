import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.js';

const forbidden = {
  'src/course/adapter.ts': '../../adapters/slack/slack.js',
  'src/course/app.ts': '../app/config.js',
  'src/bot/sdk.ts': '@slack/bolt',
  'src/jobs/network.ts': 'node:http',
  'src/formation/impure.ts': '../course/rounds.js',
  'adapters/slack/sibling.ts': '../teams/teams.js',
  'adapters/web/routes/sibling.ts': '../../files/read.js',
  'adapters/slack/app.ts': '../../src/app/config.js',
};
const allowed = {
  'src/app/wiring.ts': '../../adapters/slack/slack.js',
  'adapters/slack/port.ts': '../../src/ports/chat.js',
};

it('the linter holds the direction of imports', () => {
  const folder = scratchFolder();
  cpSync('biome.json', join(folder, 'biome.json'));
  for (const [file, target] of Object.entries({ ...forbidden, ...allowed })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), `import { thing } from '${target}';\n\nexport const same = thing;\n`);
  }
  const lint = [resolve('node_modules/@biomejs/biome/bin/biome'), 'lint', '--vcs-enabled=false', '--reporter=github'];
  const { stdout } = spawnSync(process.execPath, lint, { cwd: folder, encoding: 'utf8' });
  const flagged = [...stdout.matchAll(/noRestrictedImports,file=(?:.*?\/)??((?:src|adapters)\/[^,]+)/g)].map(
    ([, file]) => file,
  );
  expect(flagged.sort()).toEqual(Object.keys(forbidden).sort());
});
