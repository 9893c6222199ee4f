import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

const refusal = (reply) => Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) });

/**
 * A real SMTP server on loopback. Give the product its `env`, and read what arrived from `mails` or `to(address)`.
 * With a `password` it demands a sign-in, and with `startTls` it demands that first, under a self-signed certificate.
 * `faults.sender`, `faults.recipient` and `faults.data` get the address, and may return a reply such as '550 5.1.1 No
 * such user'. `faults.data` may also return 'drop', to take the mail and hang up without a word.
 */
export async function startSmtp({ password = null, startTls = false } = {}) {
  const mails = [];
  const faults = {};
  const account = { password, signIns: 0 };
  const answer = (reply, done) => done(reply ? refusal(reply) : null);
  const server = new SMTPServer({
    logger: false,
    disableReverseLookup: true,
    closeTimeout: 1,
    authOptional: password === null,
    allowInsecureAuth: !startTls,
    disabledCommands: startTls ? [] : ['STARTTLS'],
    onAuth(given, _session, done) {
      account.signIns++;
      if (given.password === account.password) done(null, { user: given.username });
      else done(refusal('535 5.7.8 Authentication failed'));
    },
    onMailFrom: ({ address }, _session, done) => answer(faults.sender?.(address), done),
    onRcptTo: ({ address }, _session, done) => answer(faults.recipient?.(address), done),
    async onData(stream, session, done) {
      // A sender that dies halfway has sent nothing.
      const parsed = await simpleParser(stream).catch(() => null);
      if (!parsed) return;
      const recipients = session.envelope.rcptTo.map(({ address }) => address);
      const fault = faults.data?.(recipients[0]);
      const links = parsed.text?.match(/^https?:\S+$/gm) ?? [];
      if (!fault || fault === 'drop') mails.push({ ...parsed, recipients, links, isEncrypted: session.secure });
      if (fault !== 'drop') return answer(fault, done);
      for (const connection of server.connections) if (connection.id === session.id) connection.close();
    },
  });
  // A client that distrusts the certificate hangs up, which the server reports as an error.
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const signIn = password === null ? '' : `formteams:${encodeURIComponent(password)}@`;
  return {
    env: {
      SMTP_URL: `smtp://${signIn}127.0.0.1:${server.server.address().port}`,
      MAIL_FROM: 'teams@example.edu',
      MAIL_PER_MINUTE: '600000',
    },
    /** As mailparser reads them, with the envelope's `recipients`, and the `links` of the text: their page first. */
    mails,
    faults,
    account,
    to: (address) => mails.filter(({ recipients }) => recipients.includes(address)),
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}
