// The fields of a comment that a table can hold, and the column names that they are known by.

/** Each field's column names, likeliest first. A field with none is read only if `--map` names its column. */
const NAMES = {
  id: 'id cid replyid messageid objectid uuid pk',
  parent_id: 'parentid parent parentcommentid parentcomment replyto replytoid inreplyto inreplytoid parentcid pid',
  depth: '',
  outline: '',
  post_id: `postid threadid storyid linkid articleid topicid submissionid discussionid pageid entryid
    videoid objectpk nid tid`,
  post_type: '',
  post: 'post posttitle threadtitle storytitle articletitle pagetitle linktitle thread topic article story page',
  url: 'posturl pageurl threadurl articleurl',
  author: `authorname authordisplayname author displayname userdisplayname username user commenter by
    nickname nick name screenname login fullname createdby poster authorid userid`,
  created_at: `createdat createdutc dategmt created createdon createdtime createddate datecreated creationdate
    createtimestamp submitdate commentdate datetime timestamp date postedat posted postedon publishedat published
    insertedat createdati timeparsed time`,
  time_of_day: 'time timeofday',
  local_time: 'localtime',
  body: 'body bodymarkdown markdown text content comment message textoriginal msg',
  body_html: 'bodyhtml html contenthtml texthtml messagehtml',
  status: 'status approved isapproved ispublic state',
  deleted: 'deleted isdeleted deletedat removed isremoved',
  spam: 'spam isspam',
  pending: '',
  shown: '',
  score: 'score points votes likes likecount upvotes ups karma',
  type: 'type',
};

export type Field = keyof typeof NAMES;

export const FIELDS = Object.keys(NAMES) as Field[];
/** The fields that can hide a comment. Each may have several columns. */
export const STATE_FIELDS: Field[] = ['status', 'deleted', 'spam', 'pending', 'shown'];

const namesOf = (field: Field): string[] => NAMES[field].match(/\S+/g) ?? [];
/** Any name may have "comment" before it, as in `comment_score`. */
export const SPELLINGS = Object.fromEntries(
  FIELDS.map((field) => [field, namesOf(field).flatMap((name) => [name, `comment${name}`])]),
) as Record<Field, string[]>;
