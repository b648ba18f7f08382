import { handle } from '@/components/account/auth';

export { handle as GET, handle as POST };
