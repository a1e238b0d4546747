export const providerErrors = {
  'error.provider_name_invalid':
    'Use up to 40 letters a to z, digits, - and _, starting with a letter or a digit.',
  'error.provider_taken': 'A provider has that name already.',
  'error.provider_not_found': 'There is no such provider here, or it is turned off.',
  'error.preset_invalid': 'Choose one of {presets}.',
  'error.issuer_invalid':
    'Enter an https URL with no password, ? or #, such as https://id.example.com. Plain http works only to this machine.',
  'error.issuer_in_use':
    'People are linked at the present issuer, and another issuer must not sign in as them. Add a second provider, or remove this one and add it again.',
  'error.issuer_needs_secret': 'A new issuer or preset needs its client secret too.',
  'error.provider_scope_invalid': 'A scope is one word, with no quotes or backslashes.',
  'error.provider_domain_invalid': 'Enter whole domains, such as example.com.',
  'error.required_claim_invalid': 'Write each as CLAIM=VALUE, such as hd=example.com.',
  'error.group_mapping_invalid': 'Write each as VALUE=GROUP, such as engineering=Developers.',
  'error.tenant_required':
    'Anyone can set up a Microsoft tenant and choose its claims. Use your tenant’s own issuer, or require the claim tid=YOUR-TENANT-ID.',
  'error.provider_state_invalid':
    'It has been used, has expired, or was begun in another browser. Nothing has changed, so start again.',
  'error.provider_wrong_issuer': 'The answer did not come from {provider}, so it was not used. Start again.',
  'error.provider_denied': 'The request was declined at {provider}, and nothing has changed.',
  'error.provider_not_allowed':
    '{provider} confirmed who you are, but you may not sign in here that way. Ask an administrator.',
  'error.provider_not_linked':
    '{provider} confirmed who you are, but is not linked to an account here. If you have one, sign in to it once in another way to link the two. If not, ask an administrator.',
  'error.provider_failed':
    '{provider} could not be reached, or gave an answer that we cannot use. Try again in a moment, or sign in another way.',
  'error.identity_taken': 'That identity at {provider} is linked to another account here.',
  'error.identity_not_found': 'That identity is not linked to this account.',
  'error.identity_ambiguous': 'The account has several identities at that provider. Name one by its id.',
};

export const providerMessages = {
  'method.provider': 'Other provider',
  'provider.title': 'Sign in with {provider}',
  'provider.lead': 'We will send you to {provider}, and then you will come back here.',
  'provider.continue': 'Continue to {provider}',
  'provider.prove': 'Sign in to link it',
  'provider.why.email_unverified': 'A new account needs an email address that {provider} has verified.',
  'provider.why.outside_domains':
    'New accounts are only for some email domains, and yours is not one of them.',
  'provider.why.address_in_use': 'Your email address has an account here already.',
  'provider.why.invite_open':
    'You have been invited. Accept the invite first, then link {provider} to your account.',

  'identities.title': 'Linked sign-ins',
  'identities.empty': 'Link a provider to sign in with it.',
  'identities.provider': 'Provider',
  'identities.lastUsed': 'Last used',
  'identities.link': 'Link {provider}',
  'identities.link.lead':
    'We will send you to {provider}. Whoever signs in there can then sign in to your account here.',
  'identities.confirm.lead':
    '{identity} at {provider} will be able to sign in as {who}. Go on only if you have just signed in at {provider} yourself.',
  'identities.confirm.unverified': '{provider} has verified no email address for them.',
  'identities.unlink.short': 'Unlink',
  'identities.unlink': 'Unlink sign-in',
  'identities.unlink.lead':
    '{identity} at {provider} will no longer sign in to this account, which loses the groups that came from there. The account’s owner is signed out on other devices, and apps may ask them to sign in again.',
  'done.identityLinked': 'The sign-in has been linked.',
  'done.identityUnlinked': 'The sign-in has been unlinked.',

  'providers.title': 'Providers',
  'providers.lead': 'Other services at which people can sign in.',
  'providers.empty':
    'Add Google, Microsoft, GitHub, GitLab or any OpenID provider to put its button on the sign-in page.',
  'providers.switchedOff': 'The setting methods.provider is off, so nobody can sign in at these.',
  'providers.strangers':
    'Anyone with an account at this provider can make one here. To limit that, name email domains or require a claim.',
  'providers.add': 'Add provider',
  'providers.edit': 'Edit provider',
  'providers.enable': 'Turn on',
  'providers.enable.lead': 'People who are linked to {provider} will be able to sign in with it again.',
  'providers.disable': 'Turn off',
  'providers.disable.lead':
    'Everyone who is linked to {provider} is signed out, and loses the groups that it gave. They stay linked, in case you turn it on again.',
  'providers.remove': 'Remove provider',
  'providers.remove.lead':
    'Everyone who is linked to {provider} is unlinked and signed out, and loses the groups that it gave. Their accounts stay, and need another way in.',
  'providers.state': 'State',
  'providers.on': 'On',
  'providers.off': 'Off',
  'providers.noSecret': 'Needs its secret',
  'providers.linked': 'Linked identities',
  'providers.settings': 'Settings',
  'providers.register': 'At the provider',
  'providers.register.lead': 'Register Postern there as a web application with this redirect URI.',
  'providers.callback': 'Callback URL',
  'providers.name.hint': 'A short word that cannot change. Its callback is {callback}',
  'providers.preset': 'Kind',
  'providers.preset.openid': 'Any OpenID provider',
  'providers.issuer': 'Issuer URL',
  'providers.issuer.hint':
    'Needed for "Any OpenID provider", for a GitLab or GitHub server of your own, and for one Microsoft tenant.',
  'providers.secret.hint': 'Leave it empty to keep the present one.',
  'providers.label': 'Label',
  'providers.label.hint': 'What follows “Sign in with” on its button.',
  'providers.createAccounts': 'Create accounts',
  'providers.createAccounts.hint': 'For newcomers with a verified email address, under the sign-up rules.',
  'providers.domains': 'Email domains',
  'providers.domains.hint': 'Only these get a new account, such as example.com.',
  'providers.requiredClaims': 'Required claims',
  'providers.requiredClaims.hint': 'One CLAIM=VALUE a line. They are checked at every sign-in.',
  'providers.groupMap': 'Mapped groups',
  'providers.groupMap.hint':
    'One VALUE=GROUP a line. At each sign-in the provider decides who is in these groups.',
  'providers.groupsClaim': 'Groups claim',
  'providers.groupsClaim.hint': 'Where those values are. The usual name is groups, or orgs at GitHub.',
  'providers.scopes': 'Further scopes',
  'providers.scopes.hint': 'Asked for beside the usual ones.',
  'done.providerAdded': 'The provider has been added. Register its callback URL there.',
  'done.providerRemoved': 'The provider has been removed.',

  'refusal.title.provider_not_found': 'Unknown provider',
  'refusal.title.provider_state_invalid': 'This sign-in is no longer valid',
  'refusal.title.provider_wrong_issuer': 'The wrong server answered',
  'refusal.title.provider_denied': 'Sign-in was cancelled',
  'refusal.title.provider_not_allowed': 'You do not have access',
  'refusal.title.provider_not_linked': 'Not linked yet',
  'refusal.title.provider_failed': 'The provider is not working',

  'mail.identityLinked.name': 'Sign-in linked',
  'mail.identityLinked.subject': 'A new way to sign in was linked on {site}',
  'mail.identityLinked.body':
    'Someone at another provider can now sign in as {email}. Your account page shows who.',
  'mail.identityLinked.notYou': 'If this was not you, sign in and unlink it now, and tell an administrator.',

  'event.provider.created': 'Provider added',
  'event.provider.updated': 'Provider changed',
  'event.provider.removed': 'Provider removed',
  'event.identity.linked': 'Identity linked',
  'event.identity.unlinked': 'Identity unlinked',

  'reason.provider_state_invalid': 'State unknown, used, expired, or from another browser or provider',
  'reason.provider_wrong_issuer': 'Wrong or missing issuer',
  'reason.provider_denied': 'Declined at the provider',
  'reason.identity_taken': 'The identity is linked to another account',
  'reason.claim_missing': 'A required claim is missing',
  'reason.not_linked': 'The identity is linked to no account',
  'reason.email_unverified': 'No verified email address for a new account',
  'reason.outside_domains': 'The email domain may not have a new account',
  'reason.address_in_use': 'The email address has an account that is not linked',
  'reason.invite_open': 'The email address has an open invite',
  'reason.too_large': 'The answer was too large',
  'reason.bad_answer': 'An unusable answer',
};
