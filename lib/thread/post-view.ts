import { namesakesAmong, personOf, type Person } from '../access/person';
import { isModerator } from '../access/viewer';
import { isHeldForImage } from '../spam/hold';
import {
  canDeletePost,
  canFlagPost,
  whyClosed,
  whyClosedToMembers,
  whyPostNotEditable,
} from '../access/post-permissions';
import { canReadText, isThreadPublic, textStatusOf, type TextStatus } from '../access/visibility';
import { webUrl } from '../core/urls/url-key';
import { tagsIn } from '../posts/tags/names';
import type { OpenThread } from './open';

export interface PostView {
  id: number;
  title: string;
  html: string;
  /** Undefined if the post has no author that the reader may see. */
  author?: Person;
  tags: string[];
  /** Null unless it is a web URL. An imported page may be known only by its path. */
  url: string | null;
  createdAt: number;
  editedAt: number | null;
  commentCount: number;
  isDraft: boolean;
  /** False for a draft, and for a held post that only its author and the moderators see. */
  isPublic: boolean;
  textStatus: TextStatus;
  /** The reader sees a placeholder instead of the title, text and author. */
  isHidden: boolean;
  isHeldForImage: boolean;
  isLocked: boolean;
  isPinned: boolean;
  /** Why the reader cannot comment, apart from being signed out. */
  whyNoComment?: string;
  /** Why members cannot comment. Moderators still can, and are shown this note. */
  closedNote?: string;
  can: { edit: boolean; delete: boolean; flag: boolean; moderate: boolean };
}

export async function toPostView({ actor, post, settings }: OpenThread): Promise<PostView> {
  const { id, title, html, createdAt, editedAt, commentCount } = post;
  return {
    ...{ id, title, html, createdAt, editedAt, commentCount },
    url: webUrl(post.url) ?? null,
    author: post.author === null ? undefined : personOf(post, await namesakesAmong([post])),
    tags: tagsIn(post.tagList),
    isPinned: post.pinnedAt !== null,
    isDraft: post.status === 'draft',
    isPublic: isThreadPublic(post),
    textStatus: textStatusOf(post),
    isHidden: !canReadText(actor, post),
    isHeldForImage: textStatusOf(post) === 'pending' && canReadText(actor, post) && isHeldForImage(post.holdReason),
    isLocked: post.lockedAt !== null,
    whyNoComment: whyClosed(actor, post, settings),
    closedNote: whyClosedToMembers(post, settings),
    can: {
      edit: !whyPostNotEditable(actor, post),
      delete: canDeletePost(actor, post),
      flag: canFlagPost(actor, post),
      moderate: isModerator(actor),
    },
  };
}
