import { updateResponse } from '@/components/thread/update-response';
import { idOf, type IdProps } from '@/components/ui/route';

export async function POST(request: Request, props: IdProps): Promise<Response> {
  return updateResponse(await idOf(props), request);
}
