/** What one would write by hand: read, convert, and throw at the first problem. */
export function setUp(variables) {
  function load() {
    const config = {};
    for (const { kind, key, fallback } of variables) {
      const text = process.env[key];
      if (!text && fallback === undefined) throw new Error(`${key} is missing`);
      if (!text) config[key] = fallback;
      else if (kind === 'text') config[key] = text;
      else if (kind === 'flag') config[key] = text === 'true';
      else if (!Number.isInteger((config[key] = Number(text)))) {
        throw new Error(`${key} is no integer`);
      }
    }
    return config;
  }
  return { load, read: (config, { key }) => config[key] };
}
