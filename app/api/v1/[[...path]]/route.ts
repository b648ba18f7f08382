import { handleApi } from '@/lib/api/handle';
import { currentRequest } from '@/lib/core/request';

export const dynamic = 'force-dynamic';

/** For `npm run dev`, and for paths that no endpoint has. Otherwise server/api.ts answers before Next. */
function handle(request: Request): Promise<Response> {
  return handleApi(request, currentRequest().files?.image);
}

export { handle as DELETE, handle as GET, handle as OPTIONS, handle as PATCH, handle as POST, handle as PUT };
