/** Nest with no config. */
export function setUp() {
  return { module: () => ({}) };
}
