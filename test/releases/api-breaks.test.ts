import { expect, test } from 'vitest';
import { apiBreaks } from './api-breaks';
import { readFixture } from './release';

/** The breaking changes found after `change` edits a released document. It receives the document's parts by name. */
function breaksAfter(change) {
  const [before, document] = [readFixture('494df7d', 'openapi.json'), readFixture('494df7d', 'openapi.json')];
  const { get: list, post: create } = document.paths['/posts/{id}/comments'];
  const bodyOf = ({ requestBody }) => requestBody.content['application/json'].schema;
  change({
    ...{ document, list, create, ...document.components.schemas },
    body: bodyOf(create),
    actions: bodyOf(document.paths['/comments/{id}/moderation'].post).oneOf,
    query: Object.fromEntries(list.parameters.map(({ name, schema }) => [name, schema])),
  });
  return apiBreaks(before, document);
}

const TEXT = { type: 'string' };

test.each([
  ['no change', () => {}],
  ['a new endpoint', ({ document, list }) => (document.paths['/new'] = { get: list })],
  ['another summary', ({ list, Comment }) => (list.summary = Comment.properties.depth.description = 'Other words')],
  ['a new optional parameter', ({ list }) => list.parameters.push({ name: 'new', in: 'query', schema: TEXT })],
  ['a new optional field in a request', ({ body }) => (body.properties.new = TEXT)],
  ['a new field in a response', ({ Comment }) => Comment.required.push('new') && (Comment.properties.new = TEXT)],
  ['a new value in a request', ({ query }) => query.sort.enum.push('new')],
  ['a new value in a response', ({ LogEntry }) => LogEntry.properties.kind.enum.push('new')],
  ['a new form of request', ({ actions }) => actions.unshift({ type: 'object', required: ['new'] })],
  ['a field that need no longer be sent', ({ body }) => (body.required = [])],
  ['a field that may now be sent as null', ({ body }) => (body.properties.body = { anyOf: [TEXT, { type: 'null' }] })],
  ['a higher limit', ({ query }) => query.limit.maximum++],
  ['a new status', ({ list }) => (list.responses[429] = { description: 'Too many' })],
  ['a shape that loses its name', ({ Comment, Author }) => (Comment.properties.author.anyOf[0] = Author)],
])('%s is growth', (_name, change) => {
  expect(breaksAfter(change)).toEqual([]);
});

test.each([
  ['a removed path', ({ document }) => delete document.paths['/me'], 'GET /me: it is gone'],
  ['a removed method', ({ document }) => delete document.paths['/posts'].post, 'POST /posts: it is gone'],
  ['another base path', ({ document }) => (document.servers[0].url += '1'), 'base path'],
  ['another kind of token', ({ document }) => (document.components.securitySchemes.token.scheme = 'basic'), 'scheme'],
  ['a renamed operation', ({ list }) => (list.operationId = 'other'), 'operationId'],
  ['a public endpoint that needs a token', ({ list }) => list.security.shift(), 'credentials'],
  ['a removed parameter', ({ list }) => list.parameters.splice(1, 1), 'query.shape: it is gone'],
  ['a parameter that becomes required', ({ list }) => (list.parameters[1].required = true), 'shape is required'],
  ['a body that becomes required', ({ list, create }) => (list.requestBody = create.requestBody), 'body is required'],
  ['a removed value in a request', ({ query }) => query.sort.enum.shift(), 'the value best is gone'],
  ['another default', ({ query }) => (query.sort.default = 'top'), 'default'],
  ['a lower maximum', ({ query }) => query.limit.maximum--, 'maximum'],
  ['a higher minimum', ({ query }) => query.limit.minimum++, 'minimum'],
  ['a new limit', ({ body }) => (body.properties.body.maxLength = 10), 'maxLength'],
  ['a new pattern', ({ body }) => (body.properties.body.pattern = '^a'), 'pattern'],
  ['a text that becomes a choice', ({ body }) => (body.properties.body.enum = ['a']), 'only some values'],
  ['a removed field in a request', ({ body }) => delete body.properties.parentId, 'body.parentId: it is gone'],
  ['a field that must now be sent', ({ body }) => body.required.push('parentId'), 'parentId is required'],
  ['a null that is no longer taken', ({ body }) => body.properties.parentId.anyOf.pop(), 'the type was null'],
  ['a removed form of request', ({ actions }) => actions.pop(), '/moderation body'],
  ['a removed action', ({ actions }) => actions[0].properties.action.enum.pop(), 'the value unpin is gone'],
  ['a removed status', ({ create }) => delete create.responses[201], '201: it is gone'],
  ['another media type', ({ list }) => (list.responses[200].content = {}), 'application/json is gone'],
  [
    'a removed field in a response',
    ({ Author }) => delete Author.properties.name,
    'comments[].author.name: it is gone',
  ],
  ['a field that may now be missing', ({ Comment }) => Comment.required.shift(), 'id is optional'],
  ['a field of another type', ({ Comment }) => (Comment.properties.score = TEXT), 'was integer and is string'],
  ['a field that may now be null', ({ Post }) => (Post.properties.title.type = ['string', 'null']), 'is null'],
  ['a time in another format', ({ Post }) => (Post.properties.createdAt.format = 'date'), 'format'],
  ['a removed value in a response', ({ Comment }) => Comment.properties.status.enum.pop(), 'removed is gone'],
])('%s is a break', (_name, change, message) => {
  expect(breaksAfter(change)).toContainEqual(expect.stringContaining(message));
});
