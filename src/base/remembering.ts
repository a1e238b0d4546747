const MAX_REMEMBERED = 200;
const MAX_LENGTH = 300;

/** For a pure function that meets the same few texts on every request. The texts may be a stranger's, so it is bounded. */
export function remembering<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, { result: Result }>();
  return (text) => {
    const known = results.get(text);
    if (known) return known.result;
    const result = compute(text);
    if (results.size >= MAX_REMEMBERED) results.clear();
    if (text.length <= MAX_LENGTH) results.set(text, { result });
    return result;
  };
}
