import * as z from 'zod';
import { uploadImage } from '../images/upload';
import { MAX_DESCRIPTION_LENGTH } from '../core/limits';
import { publicUrl } from '../core/config/config';
import { unwrap } from '../core/use-case';
import { endpoint, type Endpoint } from './endpoint';
import { text } from './schemas';

export const IMAGE_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'uploadImage',
    method: 'POST',
    path: '/images',
    summary: 'Upload an image, to show in a comment or a post. The body is the file',
    query: z.strictObject({ description: text(MAX_DESCRIPTION_LENGTH).optional() }),
    takesImage: true,
    response: z.object({
      url: z.string().describe('Until a text shows the image, this needs the uploader’s token.'),
      width: z.int(),
      height: z.int(),
      markdown: z.string().describe('Put this in the text.'),
    }),
    async run({ actor, file, query }) {
      const { path, ...image } = unwrap(await uploadImage(actor, file, query.description));
      return { url: publicUrl(path), ...image };
    },
  }),
];
