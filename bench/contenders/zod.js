import * as z from 'zod';

export function setUp(variables) {
  const types = { text: z.string, int: () => z.coerce.number().int(), flag: z.stringbool };
  const typeOf = ({ kind, fallback }) =>
    fallback === undefined ? types[kind]() : types[kind]().default(fallback);
  const schema = z.object(
    Object.fromEntries(variables.map((variable) => [variable.key, typeOf(variable)])),
  );
  return { schema, load: () => schema.parse(process.env), read: (config, { key }) => config[key] };
}
