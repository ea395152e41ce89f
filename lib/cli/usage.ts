/** The command was used wrongly. It exits with 2. */
export class UsageError extends Error {}

export const HELP = `Check and document a configuration without starting the app.

Usage: nestjs-envconfig <command> [module] [options]

[module] exports a Nest module or config classes, as TypeScript or compiled.
Without it, the root module is found from nest-cli.json.

Commands:
  check     load the configuration and report every problem
  docs      a table of the variables
  example   a commented .env.example, or a YAML file
  schema    a JSON Schema of the variables, or of a configuration file

Options of check:
  -e F               read only the .env file F; repeatable, the earlier wins
  --file F           likewise for a YAML or JSON file, which loses to -e
  --vars F           likewise for a JSON object (- for stdin), which beats -e
  --secrets-dir D    read the secrets in D; repeatable
  --assume A,B       take these variables as set and valid
  --strict           fail on names that no class reads
  --fail-on-warning  fail on any warning
  --warning K=L      set a code or a name to off, warn or fail; repeatable
  --json             print the result as JSON
  Write -e, and not --env-file: Node itself acts on that flag too.

Options of docs, example and schema:
  --out F            write to F
  --check            with --out: write nothing, and fail if F is stale
  --format F         docs: markdown, text or json; example: env or yaml;
                     schema: vars or file

Options of every command:
  --project P        the app of a monorepo, by its name in nest-cli.json
  --prefix P         the prefix option, where forRootAsync sets it
  --separator S      the separator option, likewise
  -h, --help
  -v, --version

Examples:
  nestjs-envconfig check
  nestjs-envconfig check -e prod.env --assume DB_PASSWORD --fail-on-warning
  nestjs-envconfig docs src/app.module.ts --out CONFIGURATION.md
  nestjs-envconfig example --out .env.example --check

Exit codes: 0 fine, 1 problems found, 2 wrong use.
`;
