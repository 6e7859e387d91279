import type { Command } from 'commander';
import { print, printList } from '../output.ts';
import { connect } from '../support.ts';

export function addSubscriptionCommands(program: Command): void {
  const subscriptions = program
    .command('subscriptions')
    .description("tie Stripe's recurring prices to plans, and see who subscribes");
  subscriptions
    .command('tie <price> <plan>')
    .description('give a plan to those who pay a recurring price')
    .action(async (id: string, planId: string, _: object, command: Command) =>
      print(command, await connect().call('PUT /v1/subscription-prices/{id}', { params: { id }, body: { planId } })),
    );
  subscriptions
    .command('untie <price>')
    .description('stop selling a price; its subscribers keep their plan')
    .action(async (id: string, _: object, command: Command) => {
      await connect().call('DELETE /v1/subscription-prices/{id}', { params: { id } });
      print(command, { deleted: id }, `Untied ${id}.`);
    });
  subscriptions
    .command('prices')
    .description('list the prices that are tied to plans')
    .action((_: object, command: Command) => printList(command, connect().list('GET /v1/subscription-prices'), ['id', 'planId']));
  subscriptions
    .command('list')
    .description('list subscriptions')
    .action((_: object, command: Command) =>
      printList(command, connect().list('GET /v1/subscriptions'), [
        'id',
        'reference',
        'studentId',
        'planId',
        'status',
        'paidUntil',
        'endsAt',
      ]),
    );
  subscriptions
    .command('assign <id> <student>')
    .description('give a subscription that has no student to one')
    .action(async (id: string, studentId: string, _: object, command: Command) =>
      print(command, await connect().call('POST /v1/subscriptions/{id}/assign', { params: { id }, body: { studentId } })),
    );
}
