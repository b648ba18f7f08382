import type { z } from 'zod';
import type { Person } from '../access/person';
import { paths } from '../core/urls/paths';
import { publicUrl } from '../core/config/config';
import type { Author } from './schemas';

export function toAuthor({ id, name, avatar, badge }: Person): z.infer<typeof Author> {
  return {
    id,
    name,
    ...(badge === 'guest' && { guest: true as const }),
    ...((badge === 'moderator' || badge === 'admin') && { role: badge }),
    ...(avatar && { avatarUrl: publicUrl(paths.image(avatar)) }),
  };
}
