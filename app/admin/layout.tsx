import type { ReactNode } from 'react';
import '@/components/moderation/admin.css';

/** It exists so that only the admin's pages load their stylesheet. */
export default function AdminLayout({ children }: { children: ReactNode }): ReactNode {
  return children;
}
