export const accountMessages = {
  'account.title': 'Your account',
  'account.console': 'Console',
  'account.profile': 'Profile',
  'account.groups': 'Groups',
  'account.security': 'Signing in',
  'account.password.set': 'Set',
  'account.password.unset': 'Not set',
  'account.password.add': 'Add',

  'account.username.title': 'Choose a username',
  'account.name.title': 'Change your name',
  'done.nameChanged': 'Your name has been changed.',

  'account.email.title': 'Change your email address',
  'account.email.lead': 'We will send a link to the new address. Nothing changes until you open it.',
  'account.email.new': 'New email address',
  'account.email.submit': 'Send the link',
  'done.emailRequested': 'Open the link that we sent to the new address to finish the change.',
  'confirmEmail.title': 'Confirm your address',
  'confirmEmail.lead': 'From now on you will sign in with {email}. Your other unused links stop working.',
  'confirmEmail.submit': 'Use this address',
  'confirmEmail.renew': 'Start again from your account',
  'done.emailChanged': 'Your email address has been changed.',
  'verifyEmail.title': 'Verify your email address',
  'verifyEmail.needed': 'Your email address is not verified, so some apps may not accept it.',
  'verifyEmail.send': 'Send a verification link',
  'verifyEmail.send.lead':
    'We will send a link to {email}. Open it in this browser, while you are signed in.',
  'done.verificationSent': 'Open the link that we sent you in this browser, while you are signed in.',
  'verifyEmail.lead': 'This confirms that {email} is yours.',
  'verifyEmail.submit': 'Verify this address',
  'done.emailVerified': 'Your email address has been verified.',

  'account.password.title': 'Choose a new password',
  'account.password.lead':
    'You will be signed out on your other devices, and apps may ask you to sign in again. Your unused links and app passwords stop working.',
  'done.passwordChanged': 'Your password has been changed, and your other sessions have ended.',
  'review.title': 'Check your other ways to sign in',
  'review.lead':
    'These still sign in to your account without the password. Remove any that you did not add yourself.',
  'review.empty': 'No passkey or website signs in to your account.',

  'sessions.own': 'Where you are signed in',
  'sessions.person': 'Person',
  'sessions.device': 'Device',
  'sessions.method': 'Signed in by',
  'sessions.active': 'Last active',
  'sessions.current': 'This device',
  'sessions.revoke': 'Revoke',
  'sessions.revoke.title': 'Revoke this session?',
  'sessions.revoke.lead':
    '{who} will be signed out of {device} at once, and of the apps that were opened from it. App passwords that were made there stop working. Any unfinished sign-in or change of email address is cancelled.',
  'sessions.revokeOthers': 'Sign out everywhere else',
  'sessions.revokeOthers.title': 'Sign out everywhere else?',
  'sessions.revokeOthers.lead':
    'Every session but this one ends at once, and apps may ask you to sign in again. Your unused links stop working.',
  'account.issuedEnd':
    'The invites and links that you made for others stop working too. Invites can be reissued.',
  'done.sessionRevoked': 'The session has been revoked.',
  'done.sessionsRevoked': 'The sessions have been revoked.',
};
