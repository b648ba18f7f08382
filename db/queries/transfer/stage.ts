// Stages a file's records between reading and writing, so that the file can have any size and order. This is scratch
// space rather than the site's database, so it is SQLite whichever engine the site uses.
import type Database from 'better-sqlite3';
import { openTemporary } from './scratch';

interface PostLinks {
  id: string;
  key?: string;
  standsAlone?: boolean;
}

interface CommentLinks {
  id: string;
  postId: string;
  parentId?: string;
  parentMayBePost?: boolean;
  rootId?: string;
  createdAt?: number;
}

/** Posts and comments are numbered from 1. `parent` is 0 at the top level, and null if the file lacks the parent. */
export type Link = [number: number, post: number, parent: number | null];

export interface StagedPost<Post> {
  number: number;
  post: Post;
  /** The time of its oldest comment. */
  firstAt: number | null;
}

export class Stage<Post extends PostLinks, Comment extends CommentLinks> {
  private readonly client = openTemporary(32_000);
  private readonly statements = new Map<string, Database.Statement>();
  size = 0;

  constructor(private readonly idsArePerPost: boolean) {
    this.client.exec(`
      create table posts (number integer primary key, id text unique, key text, alone integer, record text);
      create table comments (
        number integer primary key, id text, scope text, post text, parent text, root text, maybe_post integer,
        time integer, unique (id, scope));
      create table records (number integer primary key, record text)`);
  }

  private statement(text: string): Database.Statement {
    const statement = this.statements.get(text) ?? this.client.prepare(text);
    this.statements.set(text, statement);
    return statement;
  }

  addPost(post: Post): void {
    const insert = this.statement('insert or ignore into posts values (null, ?, ?, ?, ?)');
    insert.run(post.id, post.key ?? post.id, post.standsAlone ? 1 : 0, JSON.stringify(post));
  }

  changePost(id: string, change: (post: Post) => Post): void {
    const record = this.statement('select record from posts where id = ?').pluck().get(id) as string | undefined;
    if (record)
      this.statement('update posts set record = ? where id = ?').run(JSON.stringify(change(JSON.parse(record))), id);
  }

  /** Returns false if the id is taken. */
  addComment(comment: Comment): boolean {
    const { id, postId, parentId = null, rootId = null, parentMayBePost, createdAt = null } = comment;
    const scope = this.idsArePerPost ? postId : '';
    const insert = this.statement('insert or ignore into comments values (?, ?, ?, ?, ?, ?, ?, ?)');
    if (!insert.run(this.size + 1, id, scope, postId, parentId, rootId, parentMayBePost ? 1 : 0, createdAt).changes)
      return false;
    this.statement('insert into records values (?, ?)').run(++this.size, JSON.stringify(comment));
    return true;
  }

  /** The post ids that comments refer to but that the file has no post for. */
  unknownPosts(): string[] {
    const query = 'select distinct post from comments where post not in (select id from posts)';
    return this.statement(query).pluck().all() as string[];
  }

  /**
   * Finishes staging. Posts with the same key are merged into the one with the most comments. A parent id that equals
   * the post's id means the top level, unless the post marks its top level in another way and has a comment with that
   * id. Returns how many parent ids were read as comments for that reason.
   */
  seal(): number {
    this.client.exec(`
      create table totals as
        select post as id, count(*) as size, min(time) as first, max(parent is null) as has_top from comments group by post;
      create unique index totals_id on totals (id);
      create table merged as
        select id, first_value(number) over (partition by key order by size desc, number) as number,
          min(first) over (partition by key) as first
        from posts left join totals using (id) where alone or size > 0;
      create unique index merged_id on merged (id);
      update comments as reply set parent = null where maybe_post and (
        id = parent or not (select has_top from totals where totals.id = reply.post)
        or not exists (select 1 from comments where id = reply.parent and scope = reply.scope))`);
    return this.statement('select count(*) from comments where maybe_post and parent is not null')
      .pluck()
      .get() as number;
  }

  /** The posts to import, in the file's order. */
  *posts(): Generator<StagedPost<Post>> {
    const list = this.statement('select distinct number, first from merged order by number').raw();
    for (const [number, firstAt] of list.all() as [number, number | null][]) {
      const record = this.statement('select record from posts where number = ?').pluck().get(number) as string;
      yield { number, post: JSON.parse(record), firstAt };
    }
  }

  /** Ordered by post. A comment without a post id may reply to a comment in any post. */
  links(): Iterable<Link> {
    const query = `
      select reply.number, merged.number, case when reply.parent is null then 0 else coalesce(
        (select number from comments where id = reply.parent and scope = reply.scope),
        (select min(number) from comments where id = reply.parent and reply.post = ''),
          (select number from comments where id = reply.root and scope = reply.scope)) end
      from comments reply join merged on merged.id = reply.post order by merged.number, reply.number`;
    return this.statement(query).raw().iterate() as Iterable<Link>;
  }

  comment(number: number): Comment {
    return JSON.parse(this.statement('select record from records where number = ?').pluck().get(number) as string);
  }

  close(): void {
    this.client.close();
  }
}
