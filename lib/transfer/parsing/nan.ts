/** Matches a string, which may be unterminated, or a NaN outside strings. */
const TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*("|\\?$)|NaN/g;

/** Python writes an empty cell as NaN, which JSON does not have. */
export async function* nanAsNull(json: AsyncIterable<string>): AsyncGenerator<string> {
  /** If the last chunk ended inside a string: the opening quote, and the final backslash if there was one. */
  let opening = '';
  let buffered = '';
  for await (const chunk of json) {
    const [text, start] = [opening + buffered + chunk, opening.length];
    opening = '';
    const repaired = text.replace(TOKEN, (token, end: string | undefined) => {
      if (end === undefined) return 'null';
      if (end !== '"') opening = `"${end}`;
      return token;
    });
    buffered = opening ? '' : (/Na?$/.exec(repaired.slice(-2))?.[0] ?? '');
    yield repaired.slice(start, repaired.length - buffered.length);
  }
  yield buffered;
}
