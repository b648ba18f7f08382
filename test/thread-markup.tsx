// A thread's page for the unit tests of browser/, made from the real `Comment`.
import { renderToStaticMarkup } from 'react-dom/server';
import { Comment } from '@/components/thread/comment';
import type { ThreadUpdate } from '@/lib/core/browser-protocol';
import type { CommentView } from '@/lib/thread/view';

export function view(id: number, replies: CommentView[] = [], changes = {}, text = {}): CommentView {
  const marks = { byPostAuthor: false, isEdited: false, isPending: false, isPinned: false, isNew: false };
  const written = {
    author: { id: null, name: 'Sample', avatar: null },
    html: `<p>Text ${id}</p>`,
    createdAt: 0,
    score: 0,
    vote: 0,
  };
  return {
    id,
    parentId: null,
    text: { ...marks, ...written, ...text },
    isLocked: false,
    replyCount: replies.length,
    can: { reply: true, edit: true, delete: true, vote: true, flag: true, downVote: true, moderate: false },
    links: {},
    replies,
    ...changes,
  };
}

export function markup(comment: CommentView) {
  return renderToStaticMarkup(<Comment comment={comment} />);
}

export function update(parts: Partial<ThreadUpdate> = {}): ThreadUpdate {
  return { removed: [], comments: [], slots: {}, revision: '0.2', ...parts };
}

export const REPLY_FORM = `<form action="/reply" method="post" data-send="in-place">
  <input type="hidden" name="parentId"><label for="body">?</label>
  <textarea id="body" name="body" data-editor data-draft="draft:7:reply:"></textarea>
  <button>?</button><a href="/" data-cancel>?</a><div data-preview></div></form>`;

export function page(body: string) {
  const words = 'data-offline="Offline" data-no-answer="No answer" data-too-large="Too large"';
  return `<!doctype html><html><body ${words}><main id="main">${body}</main></body></html>`;
}

/** Every text and label is replaced, so a test fails if the script depends on one. */
export function threadPage(comments: CommentView[], { hasTemplate = true } = {}) {
  const html = comments.map(markup).join('');
  const wordless = html.replace(/>[^<]+</g, '>?<').replace(/aria-label="[^"]*"/g, 'aria-label="?"');
  return page(`<h2 id="comments" data-slot="count">?</h2>
    <div id="thread" data-post="1" data-state="the state" data-revision="0.1" data-update="/update"
      data-drafts="draft:7:">${wordless}</div>
    <div data-slot="offer"></div>
    <form id="vote" action="/vote" method="post" data-send="in-place"></form>
    ${hasTemplate ? `<template id="reply-form">${REPLY_FORM}</template>` : ''}`);
}

/** A `fetch` whose requests wait until the test answers them. */
export function heldFetch() {
  const requests = [];
  const fetch = (url: string, { body }: RequestInit) =>
    new Promise((resolve, fail) => {
      const answer = (content) => resolve(typeof content === 'string' ? new Response(content) : Response.json(content));
      requests.push({ url, values: Object.fromEntries(body ?? []), answer, fail });
    });
  return { fetch, requests };
}
