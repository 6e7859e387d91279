import type { JSX } from 'preact';
import { api } from '../../api.ts';
import { Noted, Status } from '../../parts/display.tsx';
import { PagedTable } from '../../parts/table.tsx';
import { gatewayName } from './money.ts';

export const Gateways = (): JSX.Element => (
  <>
    <p class="notice">A gateway is on once its secret is set. Secrets are set in the deployment, and never shown here.</p>
    <PagedTable
      label="Gateways"
      load={() => api.call('GET /v1/payment-gateways')}
      empty="No gateways."
      columns={[
        ['Gateway', ({ name, webhookUrl }) => <Noted note={webhookUrl && <code>{webhookUrl}</code>}>{gatewayName(name)}</Noted>],
        ['Webhooks', ({ receiving }) => <Status of={receiving ? 'on' : 'off'} />],
        ['Checkout', ({ selling }) => <Status of={selling ? 'on' : 'off'} />],
        [
          'Not set',
          ({ missing }) =>
            missing.map((field) => (
              <small key={field}>
                <code>{field}</code>
              </small>
            )),
        ],
      ]}
    />
  </>
);
