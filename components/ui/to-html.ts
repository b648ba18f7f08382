import type { ReactNode } from 'react';

/** Renders components that are neither async nor client components. */
export async function toHtml(node: ReactNode): Promise<string> {
  // Next refuses a static import of this from server components.
  const { renderToStaticMarkup } = await import('react-dom/server');
  return renderToStaticMarkup(node);
}
