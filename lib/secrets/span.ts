/** A part of a text to mask. Where that is more than the credential, `likeliest` is our best guess. */
export type Span = readonly [start: number, end: number, likeliest?: string];

/** The spans in order, with those that overlap or touch as one. */
export function merged(spans: Span[]): Span[] {
  const all: [start: number, end: number][] = [];
  for (const [start, end] of spans.sort(([a], [b]) => a - b)) {
    const last = all.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else all.push([start, end]);
  }
  return all;
}

/** The text with `mask` in the place of each span. The spans must have been merged. */
export function replaced(text: string, spans: readonly Span[], mask: string): string {
  const kept = spans.map(([start], index) => text.slice(spans[index - 1]?.[1] ?? 0, start));
  return [...kept, text.slice(spans.at(-1)?.[1] ?? 0)].join(mask);
}
