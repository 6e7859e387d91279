import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import { close, LOOPBACK, urlOf } from './listen.ts';

export interface ReceivedMail {
  from: string;
  to: string[];
  cc: string[];
  replyTo: string[];
  subject: string;
  text: string;
  html: string;
}

interface StoredMail extends Pick<ReceivedMail, 'from' | 'replyTo' | 'subject'> {
  destination: { to: string[]; cc: string[] };
  body: { text?: string; html?: string };
}

export interface LocalMail {
  url: string;
  /** Oldest first. The SES server keeps one mailbox for the whole process. */
  received(): Promise<ReceivedMail[]>;
  stop(): Promise<unknown>;
}

export async function startMail(): Promise<LocalMail> {
  const start: (options: { host: string; port: number }) => Promise<Server> = createRequire(import.meta.url)(
    'aws-ses-v2-local',
  ).default;
  // Given this variable, the SES server would pass mail on to a real SMTP server.
  delete process.env.SMTP_TRANSPORT;
  const server = await start({ host: LOOPBACK, port: 0 });
  const url = urlOf(server);
  await fetch(`${url}/clear-store`, { method: 'POST' });
  return {
    url,
    async received() {
      const { emails } = (await (await fetch(`${url}/store`)).json()) as { emails: StoredMail[] };
      return emails.map(({ from, replyTo, subject, destination: { to, cc }, body: { text = '', html = '' } }) => ({
        from,
        to,
        cc,
        replyTo,
        subject,
        text,
        html,
      }));
    },
    stop: () => close(server),
  };
}
