import { type Command, Option } from 'commander';
import { print } from '../output.ts';

export function addStaffCommands(program: Command): void {
  program
    .command('staff')
    .description('manage who signs in to the console')
    .command('invite <email>')
    .description("invite someone to a deployed stack's staff pool, with your AWS credentials")
    .addOption(new Option('--role <role>', 'what they may do').choices(['admin', 'group-leader']).default('admin'))
    .option('--stack <name>', 'the CloudFormation stack', 'Viewpass')
    .action(async (email: string, { role, stack }: { role: string; stack: string }, command: Command) => {
      const { inviteStaff } = await import('../../../infra/operator.ts');
      print(command, { email, role, ...(await inviteStaff(stack, email, role)) });
    });
}
