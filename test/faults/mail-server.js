// An SMTP server in a process of its own, so that it can be frozen. It prints each recipient that it accepts.
import { SMTPServer } from 'smtp-server';

new SMTPServer({
  authOptional: true,
  disableReverseLookup: true,
  logger: false,
  onData(stream, session, done) {
    stream.resume().on('end', () => {
      console.log(session.envelope.rcptTo[0].address);
      done();
    });
  },
})
  .on('error', () => {})
  .listen(Number(process.argv[2]), '127.0.0.1', () => console.log('listening'));
