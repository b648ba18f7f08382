import type { ReactNode } from 'react';
import { NothingHere } from '@/components/ui/nothing-here';

export default function NotFoundPage(): ReactNode {
  return <NothingHere />;
}
