export const signUpErrors = {
  'error.approval_pending':
    'Your account is waiting for an administrator to approve it. You will get a mail when that is done.',
  'error.approval_required': 'An administrator has to approve your account first.',
  'error.confirm_while_signed_in':
    'Open this link in the browser where you asked for the change, while you are signed in. If you did not ask for it, ignore the mail.',
  'error.already_approved': 'This account has been approved. To take its access away, disable or remove it.',
  'error.already_signed_up': 'This address has an account now. Sign in to it.',
  'error.invite_closed':
    'The invite that you came by is full, has expired or has been withdrawn. Ask whoever invited you for a new one.',
  'error.invite_not_shareable': 'An invite for several people cannot have a username or an email address.',
  'error.username_not_plain':
    'Use up to 32 characters: the letters a to z, digits, dots, hyphens and underscores. Start with a letter or a digit.',
  'error.domain_not_allowed': 'Only addresses at {domains} can sign up here.',
  'error.already_invited':
    'This address has been invited. Open the link in the invite, or ask whoever invited you for a new one.',
  'error.unapproved_administrator':
    'That would give "admin" to an account that nobody has approved. Approve or remove the account first.',
  'error.starting_group_admin':
    'People who sign up start in {group}, so it cannot grant "admin". Use another group, or change signUp.groups.',
};

export const signUpMessages = {
  'apps.allowUnapproved': 'Also admit accounts that nobody has approved',
  'apps.allowUnapproved.hint':
    'Whoever can sign up may then enter, if the rule above fits them, under a username that they chose.',
  'apps.allowUnapproved.short': 'Approved or not',
  'method.signUp': 'Sign-up',
  'signUp.link': 'New here? Create an account',
  'signUp.haveAccount': 'Have an account? Sign in',
  'signUp.title': 'Create an account',
  'signUp.lead.open': 'Enter your email address, and we will send you a link to finish.',
  'signUp.lead.approval':
    'Enter your email address, and we will send you a link to finish. An administrator then has to approve your account.',
  'signUp.submit': 'Email me a link',
  'signUp.sent': 'A mail with the next step is on its way. Open it within {lifetime}.',
  'signUp.finish.title': 'Finish your account',
  'signUp.finish.lead': 'Your account will have the address {email}. Choose how you will sign in.',
  'signUp.finish.submit': 'Create my account',
  'signUp.waiting':
    'Your account has been made. You can sign in once an administrator has approved it, and we will mail you then.',
  'signUp.waiting.signIn': 'Go to sign-in',
  'refusal.title.approval_pending': 'Waiting for approval',
  'account.unapproved': 'Some apps may stay closed to you until an administrator approves your account.',

  'signUps.title': 'Sign-ups',
  'signUps.mode.closed': 'The sign-up page is off. Turn it on under Settings.',
  'signUps.mode.open':
    'These people can sign in. Until you approve them, they enter only the apps that allow it.',
  'signUps.mode.approval': 'These people cannot sign in until you approve them.',
  'signUps.search': 'Search sign-ups',
  'signUps.empty':
    'Nobody is waiting. People who make their own account are listed here until they are approved.',
  'signUps.when': 'Signed up',
  'signUps.approve': 'Approve',
  'signUps.approve.lead':
    '{who} will be told by mail, and can then enter every app that admits any account or one of their groups.',
  'signUps.decline': 'Decline',
  'signUps.decline.lead':
    'The account of {who} will be removed, and they get no mail. They can sign up again: to prevent that, disable the account instead.',
  'done.approved': 'The account has been approved.',
  'accounts.unapproved': 'Not approved',
  'accounts.unapproved.notice': 'This person made their own account, and nobody has approved it.',
  'overview.unapproved': 'Accounts that are not approved yet: {count}.',
  'overview.openSignUps': 'Review sign-ups',

  'invite.lead.email': 'You are invited to an account with the address {email}. Choose how you will sign in.',
  'invite.lead.shared':
    'You are invited to make an account. Enter your email address, and we will send you a link to finish.',
  'invites.for': 'For',
  'invites.username.hint':
    'Give a username, an email address or both. Apps will know the person by the username.',
  'invites.addShared': 'Invite a team',
  'invites.addShared.lead':
    'One link for several people. Each proves their own email address, and gets an account that needs no approval.',
  'invites.maxUses': 'Number of people',
  'invites.expiresInDays': 'Days until it expires',
  'invites.expiresInDays.hint': 'Unless you say otherwise, it lasts {lifetime}.',
  'invites.shared': 'Shared link',
  'invites.shared.who': 'the team',
  'invites.shared.lead':
    'Whoever has this link can make an account, within {lifetime}. Places: {maxUses}. The link is not shown again.',
  'invites.uses': '{uses} of {maxUses} used',

  'ownAccount.title': 'Your data',
  'ownAccount.download': 'Download your data',
  'ownAccount.download.lead':
    'You get a JSON file with your profile, groups, ways to sign in, sessions and activity on {site}. It holds no password or other secret.',
  'ownAccount.delete': 'Delete your account',
  'ownAccount.delete.lead':
    'The account {who} will be deleted for good, and you will be signed out everywhere. Apps keep what they have stored about you, and the audit log keeps its rows until they expire.',
  'done.accountDeleted': 'Your account has been deleted.',

  'mail.signUp.name': 'Sign-up link',
  'mail.signUp.subject': 'Finish your {site} account',
  'mail.signUp.body': 'Open the link to make an account for {email}, and to choose how you sign in.',
  'mail.signUp.action': 'Create my account',
  'mail.signUp.notYou': 'If you did not ask for this, you can ignore it: no account is made.',

  'mail.signUpKnown.name': 'Sign-up with a known address',
  'mail.signUpKnown.subject': 'You already have an account on {site}',
  'mail.signUpKnown.body':
    'Someone asked to sign up as {email}, which has an account already. Sign in to it instead. The sign-in page can also help if you have forgotten how.',
  'mail.signUpKnown.action': 'Sign in',
  'mail.signUpKnown.notYou': 'If you did not ask for this, you can ignore it: nothing has changed.',

  'mail.signUpWaiting.name': 'Sign-up while waiting',
  'mail.signUpWaiting.subject': 'Your {site} account is waiting for approval',
  'mail.signUpWaiting.body':
    'You have signed up as {email} already. We will mail you when an administrator has approved the account, and you can sign in then.',
  'mail.signUpWaiting.action': 'Go to sign-in',
  'mail.signUpWaiting.notYou': 'If you did not ask for this, you can ignore it: nothing has changed.',

  'mail.signUpInvited.name': 'Sign-up with an invited address',
  'mail.signUpInvited.subject': 'You have an invite to {site}',
  'mail.signUpInvited.body':
    'There is an open invite for {email}. Use the link in that invite, or ask whoever invited you for a new one.',
  'mail.signUpInvited.notYou': 'If you did not ask to sign up, you can ignore this: nothing has changed.',

  'mail.approved.name': 'Account approved',
  'mail.approved.subject': 'Your {site} account has been approved',
  'mail.approved.body': 'An administrator has approved your account. You can sign in as {email}.',
  'mail.approved.action': 'Sign in',
  'mail.approved.notYou': 'If you did not sign up, tell an administrator.',

  'mail.emailInvite.name': 'Invite',
  'mail.emailInvite.subject': 'You are invited to {site}',
  'mail.emailInvite.body':
    'An account for {email} is waiting for you. Open the link to choose how you sign in.',
  'mail.emailInvite.action': 'Accept the invite',
  'mail.emailInvite.notYou': 'If you did not expect this, you can ignore it: no account is made.',

  'mail.accountDeleted.name': 'Account deleted',
  'mail.accountDeleted.subject': 'Your {site} account has been deleted',
  'mail.accountDeleted.body': 'The account of {email} has been deleted from its account page.',
  'mail.accountDeleted.notYou': 'If this was not you, tell an administrator now.',

  'event.account.approved': 'Account approved',
  'event.account.downloaded': 'Account data downloaded',
  'reason.declined': 'Sign-up declined',
  'reason.own_request': 'Deleted by its owner',
  'event.account.signed_up': 'Signed up',
  'reason.approval_pending': 'Waiting for approval',
};
