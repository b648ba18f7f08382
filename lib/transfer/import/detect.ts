import { quoted } from '../import-warnings';
import { table } from '../table/table';
import { SYSTEMS } from '../import-summary';
import type { Input } from '../parsing/input';
import { refuse } from '@/lib/core/use-case';
import { artalk } from '../formats/artalk';
import { blogger } from '../formats/blogger';
import { commento } from '../formats/commento';
import { disqus } from '../formats/disqus';
import type { Format } from '../records/format';
import { refuseGhostArticles } from '../formats/ghost';
import { github } from '../formats/github';
import { hackernews } from '../formats/hackernews';
import { isso } from '../formats/isso';
import { reddit } from '../formats/reddit';
import { remark42 } from '../formats/remark42';
import { thicket } from '../formats/thicket';
import { twikoo } from '../formats/twikoo';
import { waline } from '../formats/waline';
import { wordpress } from '../formats/wordpress';

/** The most specific format comes first. A table is the fallback. */
const FORMATS = [
  ...[thicket, disqus, wordpress, blogger, reddit, hackernews],
  ...[isso, remark42, commento, artalk, waline, twikoo, github, table],
];

export async function detectFormat(input: Input): Promise<Format> {
  await refuseGhostArticles(input);
  return (
    FORMATS.find((format) => format.recognises(input)) ??
    refuse(
      'invalid',
      `The format is unknown: line 1 begins ${quoted(input.head)}. Thicket imports from ${SYSTEMS}, ` +
        'and tables as JSON, JSON Lines, CSV or TSV.',
    )
  );
}
