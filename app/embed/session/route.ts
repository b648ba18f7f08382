export { sessionResponse as POST } from '@/components/embed/session-response';
