export type Yaml = typeof import('yaml');

/** The `yaml` package, if it is installed. */
export function loadYaml(): Yaml | undefined;
