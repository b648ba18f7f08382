// What the server's worker thread runs. It is bundled on its own, so that the thread loads nothing else.
export { prepareText as default } from '@/lib/markdown/prepare';
