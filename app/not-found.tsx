import type { ReactNode } from 'react';
import { NothingHere } from '@/components/ui/problem';

export default function NotFoundPage(): ReactNode {
  return <NothingHere />;
}
