import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { envFileOf, small } from './workload.js';

/** What Nest loads only for an app that uses it. */
const OPTIONAL = [
  '@nestjs/microservices',
  '@nestjs/platform-*',
  '@nestjs/websockets',
  'class-validator',
];
/** The CommonJS packages in an ESM bundle need a `require` for Node's own modules. */
const REQUIRE =
  "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

/** Writes an app that boots with the small workload from a `.env` file, and gives its main file. */
export function buildApp(directory, contender, form) {
  const pathOf = (file) => JSON.stringify(fileURLToPath(new URL(file, import.meta.url)));
  const main = join(directory, `${contender}.mjs`);
  writeFileSync(join(directory, '.env'), envFileOf(small()));
  writeFileSync(
    main,
    `import { boot, verify } from ${pathOf('app.js')};
    import { setUp } from ${pathOf(`contenders/${contender}.js`)};
    import { small } from ${pathOf('workload.js')};
    const variables = small();
    const subject = setUp(variables);
    verify(subject, await boot(subject), variables);`,
  );
  if (form === 'plain') return main;

  const outfile = join(directory, `${contender}.min.mjs`);
  buildSync({
    entryPoints: [main],
    outfile,
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    external: OPTIONAL,
    banner: { js: REQUIRE },
  });
  return outfile;
}
