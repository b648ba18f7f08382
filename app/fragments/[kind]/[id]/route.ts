import { fragmentResponse } from '@/components/thread/fragments';
import { idOf, queryOf } from '@/components/ui/route';

export async function GET(
  request: Request,
  props: { params: Promise<{ kind: string; id: string }> },
): Promise<Response> {
  return fragmentResponse((await props.params).kind, await idOf(props), queryOf(request));
}
