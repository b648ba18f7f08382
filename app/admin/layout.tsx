import type { ReactNode } from 'react';
import '@/components/moderation/admin.css';

/** This layout exists so that only the admin pages load their stylesheet. */
export default function AdminLayout({ children }: { children: ReactNode }): ReactNode {
  return children;
}
