import { threadViewer } from '@/components/embed/frame-session';
import { jsonResponse } from '@/components/form/respond';
import { currentRequest } from '@/lib/core/request';
import { withoutBase } from '@/lib/core/urls/base-path';
import { uploadImage } from '@/lib/images/upload';
import { STATUSES } from '@/lib/core/use-case';

/** The editor's script sends each image here as it is pasted, dropped or chosen. The body is the file. */
export async function POST(): Promise<Response> {
  const file = currentRequest().files?.image ?? Buffer.alloc(0);
  const result = await uploadImage(await threadViewer(), file);
  if (!result.ok) return jsonResponse({ problem: result.message }, STATUSES[result.code]);
  return jsonResponse({ imagePath: withoutBase(result.value.path) });
}
