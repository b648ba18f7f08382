import type { ReactNode } from 'react';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';

const uqr = lazyPackage<typeof import('uqr')>('uqr');

/** Black on white in either theme, because not every camera reads the inverse. */
export function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const { data, size } = uqr().encode(text, { border: 4 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`0 0 ${size} ${size}`}
      width={240}
      height={240}
      shapeRendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  );
}
