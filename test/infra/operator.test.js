import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { close, listen, readBody } from '../../infra/local/listen.ts';
import { runCli, useSite } from '../support/site.js';

const site = useSite();
const cognitoCalls = [];

/** Stands in for CloudFormation, which takes forms, and for Cognito, which takes JSON. */
const aws = createServer(async (request, response) => {
  const body = String(await readBody(request));
  const operation = request.headers['x-amz-target']?.split('.')[1];
  if (operation) {
    cognitoCalls.push({ operation, ...JSON.parse(body) });
    return response.end(JSON.stringify({ UserAttributes: [{ Name: 'sub', Value: 'staff-1' }] }));
  }
  const known = new URLSearchParams(body).get('StackName') === 'Viewpass';
  const outputs = known ? { table: 'viewpass', 'API address': site.url, 'web address': site.url, 'staff pool': 'pool' } : {};
  const members = Object.entries(outputs).map(
    ([name, value]) => `<member><Description>Viewpass ${name}</Description><OutputValue>${value}</OutputValue></member>`,
  );
  response.end(
    `<DescribeStacksResponse><DescribeStacksResult><Stacks><member><Outputs>${members.join('')}</Outputs></member></Stacks></DescribeStacksResult></DescribeStacksResponse>`,
  );
});

let env;
beforeAll(async () => {
  env = { ...site.runtime.awsEnvironment, AWS_ENDPOINT_URL: await listen(aws), AWS_EC2_METADATA_DISABLED: 'true' };
});
afterAll(() => close(aws));

test("one command with the operator's credentials gives a working admin key", async () => {
  const { url, key } = JSON.parse((await runCli(['keys', 'bootstrap', '--json'], { env })).stdout);
  expect(url).toBe(site.url);
  expect(await site.list('/v1/keys', { key })).toContainEqual(expect.objectContaining({ name: 'Operator', scope: 'admin' }));
});

test('a stack that is not Viewpass is named in the refusal', async () => {
  expect(await runCli(['keys', 'bootstrap', '--stack', 'Shop'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('The stack Shop has no output'),
  });
});

test('inviting staff creates the user and gives them their role', async () => {
  const { stdout } = await runCli(['staff', 'invite', 'staff@example.com', '--role', 'group-leader', '--json'], { env });
  expect(JSON.parse(stdout)).toMatchObject({ id: 'staff-1', consoleUrl: `${site.url}/console` });
  expect(cognitoCalls.slice(0, 2)).toMatchObject([
    { operation: 'AdminCreateUser', UserPoolId: 'pool', Username: 'staff@example.com', DesiredDeliveryMediums: ['EMAIL'] },
    { operation: 'AdminAddUserToGroup', GroupName: 'group-leader' },
  ]);
});
