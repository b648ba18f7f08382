import { Option, type Command } from 'commander';
import { createMember } from '@/lib/auth/create-member';
import { ROLES, type Role } from '@/lib/access/viewer';
import { resetAccount } from '@/lib/moderation/members/reset-factors';
import { unwrap } from '@/lib/core/use-case';
import { readPassword } from '../read-password';
import { withSite } from '../with-site';

export function addUserCommands(program: Command): void {
  const user = program.command('user').description('manage members');
  user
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

  user
    .command('reset')
    .description(
      'let a locked-out member in: remove their second factors, sign them out, and print a link for a new password',
    )
    .argument('<member>', 'their email address, or their id')
    .action((who: string) =>
      withSite(async () => {
        const { name, hadSecondFactor, needsSecondFactor, passwordLink, ban } = unwrap(await resetAccount(who));
        console.log(
          `${name} is signed out everywhere, and ${hadSecondFactor ? 'no longer has a' : 'had no'} second factor.`,
        );
        if (needsSecondFactor) console.log('This site requires one of staff, so their role returns once they add one.');
        if (ban) console.log(ban);
        if (passwordLink)
          console.log(
            `Their password still works. If it is lost, this link sets a new one within a day:\n\n  ${passwordLink}\n`,
          );
      }),
    );
}
