export const securityKeyMessages = {
  'securityKeys.title': 'Security keys',
  'securityKeys.empty': 'Add a security key to use in place of a code when you sign in.',
  'securityKeys.needsTwoStep': 'To add a security key, first turn on two-step sign-in.',
  'securityKeys.off': 'Security keys are switched off here, so these do not work at present.',
  'securityKeys.add': 'Add a security key',
  'securityKeys.add.lead':
    'Plug in your key or hold it near, and touch it when asked. It stands in for your code, and never signs you in by itself.',
  'securityKeys.use': 'Use a security key or passkey',
  'securityKeys.unavailable': 'Security keys need JavaScript and a browser that supports them.',
  'securityKeys.cancelled': 'No key was used, and nothing has changed. Try again when you are ready.',
  'securityKeys.rename.title': 'Rename this security key',
  'securityKeys.remove': 'Remove security key',
  'securityKeys.remove.lead':
    '"{key}" will no longer stand in for a code. In case it was stolen, its owner is signed out on other devices, their unused links stop working, and apps may ask them to sign in again.',
  'securityKeys.goWithTwoStep': 'Your security keys will be removed too.',
  'done.securityKeyAdded': 'Your security key has been added.',
  'done.securityKeyRemoved': 'The security key has been removed.',

  'mail.securityKeyAdded.name': 'Security key added',
  'mail.securityKeyAdded.subject': 'A security key was added on {site}',
  'mail.securityKeyAdded.body': 'A new security key can now stand in for the two-step code of {email}.',
  'mail.securityKeyAdded.notYou':
    'If this was not you, sign in and remove it now, and tell an administrator.',

  'event.security_key.added': 'Security key added',
  'event.security_key.renamed': 'Security key renamed',
  'event.security_key.removed': 'Security key removed',
  'factor.securityKey': 'Security key',

  'settings.twoStep.securityKeys': 'Allow security keys',
  'settings.twoStep.securityKeys.hint':
    'People with two-step sign-in can use a security key or a passkey in place of their code.',
};

export const securityKeyErrors = {
  'error.security_key_refused': 'We could not accept that key. Try again, or enter a code.',
  'error.security_key_exists': 'You have added this key already.',
  'error.security_key_not_found': 'There is no such security key. It may have been removed.',
};
