import { ACCESS_ENDPOINTS } from './access';
import { COMMENT_ENDPOINTS } from './comments';
import type { Endpoint } from './endpoint';
import { IMAGE_ENDPOINTS } from './images';
import { IMPORT_ENDPOINTS } from './imports';
import { ME_ENDPOINTS } from './me';
import { MEMBER_ENDPOINTS } from './members';
import { MODERATION_ENDPOINTS } from './moderation';
import { POST_ENDPOINTS } from './posts';
import { SITE_ENDPOINTS } from './site';
import { WEBHOOK_ENDPOINTS } from './webhooks';

export const ENDPOINTS: Endpoint[] = [
  ...ME_ENDPOINTS,
  ...SITE_ENDPOINTS,
  ...POST_ENDPOINTS,
  ...COMMENT_ENDPOINTS,
  ...IMAGE_ENDPOINTS,
  ...MEMBER_ENDPOINTS,
  ...MODERATION_ENDPOINTS,
  ...IMPORT_ENDPOINTS,
  ...WEBHOOK_ENDPOINTS,
  ...ACCESS_ENDPOINTS,
];
