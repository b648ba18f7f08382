/** Fills in the likely script and region, so that `zh-CN` and `zh-Hans` compare as equal. */
export function expanded(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag.replaceAll('_', '-')).maximize();
  } catch {
    return undefined;
  }
}
