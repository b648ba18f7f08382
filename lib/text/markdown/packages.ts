// markdown-it and its plugins load with the first text that is written, because reading needs only the stored HTML.
import type { default as markdownItPackage, MarkdownIt } from 'markdown-it';
import { lazyPackage } from '../../core/runtime/lazy-package';

type Plugin = (markdown: MarkdownIt, ...options: unknown[]) => void;

export const markdownIt = lazyPackage<typeof markdownItPackage>('markdown-it');
export const cjkFriendly = lazyPackage<{ default: Plugin }>('markdown-it-cjk-friendly');
export const footnote = lazyPackage<Plugin>('markdown-it-footnote');
export const container = lazyPackage<Plugin>('markdown-it-container');
