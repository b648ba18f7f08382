import { requireSignedIn } from '../accounts/viewer';
import { COMMENT_ENDPOINTS } from './comments';
import { endpoint, type Endpoint } from './endpoint';
import { IMAGE_ENDPOINTS } from './images';
import { MODERATION_ENDPOINTS } from './moderation';
import { POST_ENDPOINTS } from './posts';
import { Member } from './schemas';
import { WEBHOOK_ENDPOINTS } from './webhooks';

const me = endpoint({
  name: 'getMe',
  method: 'GET',
  path: '/me',
  summary: 'Say whose token this is',
  answer: Member,
  async run({ actor }) {
    requireSignedIn(actor);
    return { id: actor.id, name: actor.name, role: actor.role, banned: actor.ban !== undefined };
  },
});

export const ENDPOINTS: Endpoint[] = [
  me,
  ...POST_ENDPOINTS,
  ...COMMENT_ENDPOINTS,
  ...IMAGE_ENDPOINTS,
  ...MODERATION_ENDPOINTS,
  ...WEBHOOK_ENDPOINTS,
];
