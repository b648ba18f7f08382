import { handlers } from '@/components/account/auth';

export const { GET, POST } = handlers;
