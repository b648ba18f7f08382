import { Option, type Command } from 'commander';
import { createMember } from '@/lib/accounts/create-member';
import { ROLES, type Role } from '@/lib/accounts/viewer';
import { unwrap } from '@/lib/use-case';
import { readPassword } from '../read-password';
import { withSite } from '../with-site';

export function addUserCommands(program: Command): void {
  program
    .command('user')
    .description('manage members')
    .command('create')
    .description('create a member; the password is read from standard input')
    .requiredOption('--email <email>', 'the email address to sign in with')
    .requiredOption('--name <name>', 'the name that readers see')
    .addOption(new Option('--role <role>', 'what the member may do').choices(ROLES).default('member'))
    .action(({ email, name, role }: { email: string; name: string; role: Role }) =>
      withSite(async () => {
        const member = unwrap(await createMember({ email, name, password: await readPassword() }, role));
        console.log(`Created ${role} ${member.name} (id ${member.id}).`);
      }),
    );
}
