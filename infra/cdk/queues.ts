import { Duration } from 'aws-cdk-lib';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { deadLetterName, FUNCTIONS, QUEUES } from '../declaration/service.ts';
import type { Alarms } from './alarms.ts';

/** Every declared queue and its dead-letter queue, by name. */
export function createQueues(scope: Construct, alarms: Alarms): Record<string, Queue> {
  const queues: Record<string, Queue> = {};
  for (const [name, { consumer, maxReceives }] of Object.entries(QUEUES)) {
    const dead = alarms.deadLetterQueue(deadLetterName(name));
    queues[deadLetterName(name)] = dead;
    queues[name] = new Queue(scope, `Queue-${name}`, {
      visibilityTimeout: Duration.seconds((FUNCTIONS[consumer]?.timeoutSeconds ?? 0) + 60),
      retentionPeriod: Duration.days(14),
      deadLetterQueue: { queue: dead, maxReceiveCount: maxReceives },
      enforceSSL: true,
    });
  }
  return queues;
}
