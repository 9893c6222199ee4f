// Transpiles the source into dist/, file for file, and bundles the pages. Types are checked by `npm run typecheck`.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const client = join('adapters', 'web', 'client');
const sources = ['src', 'adapters']
  .flatMap((root) => readdirSync(root, { recursive: true, encoding: 'utf8' }).map((file) => join(root, file)))
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts') && !file.startsWith(client));

const builds = await Promise.all([
  build({
    entryPoints: sources,
    outdir: 'dist',
    outbase: '.',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    write: false,
  }),
  build({
    entryPoints: existsSync(join(client, 'pages')) ? [`${client}/pages/*`] : [],
    outdir: 'dist/public',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.html': 'copy', '.svg': 'copy' },
    write: false,
  }),
]);

// A server may be running from dist/, so each file is replaced in one step, and only when it changed.
for (const { path, contents } of builds.flatMap((result) => result.outputFiles)) {
  if (existsSync(path) && readFileSync(path).equals(contents)) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}
chmodSync('dist/src/app/cli.js', 0o755);
