// The part of `npm run sample-data` that is TypeScript. sample-data.mjs bundles and runs it.
import { withSite } from '@/cli/with-site';
import { paths } from '@/lib/core/urls/paths';
import { addSampleData, SAMPLE_ACCOUNTS } from '@/lib/site/sample-data';

await withSite(async () => {
  const result = await addSampleData();
  if (!result.ok) {
    console.error(
      `${result.message} For a separate site, set THICKET_DATA_DIR to a new folder and unset DATABASE_URL.`,
    );
    process.exitCode = 1;
    return;
  }
  const password = result.value;
  console.log(password ? 'Added the sample data.' : 'The sample data is already here, so nothing was changed.');
  console.log(`Run \`npm run dev\`, and sign in at ${paths.login()} as one of these:\n`);
  for (const { role, email } of Object.values(SAMPLE_ACCOUNTS)) console.log(`  ${role.padEnd(10)} ${email}`);
  console.log(
    password
      ? `\nThe password of each is ${password}`
      : '\nThe first run printed their password. If it is lost, run this again with a new THICKET_DATA_DIR.',
  );
});
