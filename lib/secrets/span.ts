/** A part of a text to mask. Where that is more than the credential, `likeliest` is our best guess. */
export type Span = readonly [start: number, end: number, likeliest?: string];

/** A text in which a colon has another meaning: "token: too short", or the `key:value` of a map. */
export type Form = 'sentence' | 'items';

export type SpanFinder = (text: string, form?: Form) => Iterable<Span>;

/** Finds the matches of a pattern that pass `test`. Of one with a group, only that end is masked. */
export function matching(
  pattern: RegExp,
  test: (match: RegExpExecArray) => boolean = () => true,
): SpanFinder {
  return (text) => {
    const spans: Span[] = [];
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const end = pattern.lastIndex;
      const masked = match.at(-1)!;
      if (test(match)) spans.push([end - masked.length, end, /^(["'])(.*)\1$/.exec(masked)?.[2]]);
    }
    return spans;
  };
}
