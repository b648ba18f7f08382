import { text } from 'node:stream/consumers';
import { handleApi } from '@/lib/api/handle';
import { loadPublicComments } from '@/lib/comments/list';
import { downloadThread } from '@/lib/transfer/download/download-thread';
import { loadPostDetails } from '@/lib/posts/find';
import { loadPosts } from '@/lib/posts/list';
import { search } from '@/lib/search/search';
import { postFeed, siteFeed } from '@/lib/site/feeds';
import { sitemap } from '@/lib/site/sitemap';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';

/** Everything that a signed-out reader can see of a post, as one string. It includes a search for the given words. */
export async function publicWords(postId: number, ...searches: string[]) {
  const api = async (path: string) => (await handleApi(new Request(`http://127.0.0.1/api/v1${path}`))).json();
  const download = async (format) => text((await downloadThread(null, postId, format))?.text ?? []);
  const answers = await Promise.all([
    loadPosts(null, { page: 1 }),
    loadThreadPage(null, postId, parseThreadOptions({})),
    loadPostDetails(null, postId),
    loadPublicComments({ postId }, 1),
    ...[siteFeed(), postFeed(postId), sitemap(undefined)],
    ...searches.map((words) => search(words, 1)),
    ...['/posts', `/posts/${postId}`, `/posts/${postId}/comments`].map(api),
    ...['md', 'csv'].map(download),
  ]);
  return JSON.stringify(answers);
}
