// The entry point of the thread in text-pool.ts. It is bundled separately, so that the thread loads nothing else.
export { prepareText as default } from '@/lib/text/prepare';
