import { cloneElement, createElement, Fragment, isValidElement, type ReactNode } from 'react';
import { translator } from '@/lib/core/language/translate';
import type { Values } from '@/lib/core/language/translator';

/**
 * Like `t`, for a sentence with markup in it. A `{placeholder}` may be an element, and a `<tag>` is given the element
 * to wrap its words in: `rich('Go to <a>the queue</a>.', { a: <a href={url} /> })`.
 */
export function rich(message: string, values: Values<ReactNode>): ReactNode {
  const withTags = Object.entries(values).map(([name, value]) => [
    name,
    isValidElement(value) && message.includes(`<${name}>`)
      ? (parts: ReactNode[]) => cloneElement(value, undefined, ...parts)
      : value,
  ]);
  const parts = translator().format(message, Object.fromEntries(withTags)) as ReactNode;
  return Array.isArray(parts) ? createElement(Fragment, null, ...parts) : parts;
}
