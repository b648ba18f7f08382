// The entry point of the server's worker thread. It is bundled separately, so that the thread loads nothing else.
export { prepareText as default } from '@/lib/text/prepare';
