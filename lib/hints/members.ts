// What is set for a member that its map does not list.
import { ANY_NAME, variablesOf, type ListPlan } from '../plan/plan.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';

/** `AUTH_GITHUB_CLIENT_ID`, beside `AUTH_PROVIDERS=google`. With no prefix, too many names would fit. */
export function unlistedVariable(name: string, map: ListPlan): Warning | undefined {
  if (!map.names || !map.prefix || !name.startsWith(map.prefix)) return undefined;
  const rest = name.slice(map.prefix.length);
  const [ending] = variablesOf(map.item())
    .flatMap(({ key, fileNames }) => [key, ...fileNames.slice(0, 1)])
    .flatMap((key) => key.split(ANY_NAME)[1] ?? [])
    .filter((one) => rest.endsWith(one))
    .sort((a, b) => b.length - a.length);
  if (!ending) return undefined;
  const member = rest.slice(0, -ending.length).toLowerCase();
  return {
    code: 'unused',
    text: `It is not read, as ${map.path} has no member ${member}. List it, with all the others, in ${map.names.key}.`,
  };
}

/** The members of a configuration file that the map's variable leaves out. */
export function unlistedInFiles({ lists, resolver: { catalog } }: LoadRecord): Warning[] {
  return lists.flatMap((map) => {
    if (!map.names) return [];
    const { key } = map.names;
    const read = new Set(catalog.lists.items(map));
    const unread = catalog.lists.inFiles(map).filter((member) => !read.has(map.item(member)));
    return unread.map((member) => ({
      code: 'unused',
      name: key,
      text: `${map.path}.${member} stands in a configuration file, but is not read. Add ${member} to ${key}.`,
    }));
  });
}
