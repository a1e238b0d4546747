export const ldapErrors = {
  'error.account_managed':
    'The password, name and email address of this account come from your organisation’s directory. Change them there.',
  'error.account_left':
    'This person has left the directory, or is locked in it. Put that right in the directory first.',
  'error.ldap_unavailable':
    'We cannot reach the directory that checks your password just now. Try again in a moment.',
  'error.ldap_off': 'No directory is set up. Set POSTERN_LDAP_URL and the settings that go with it.',
  'error.ldap_setting_invalid': '{setting} cannot be used ({reason}).',
  'error.ldap_unreachable':
    'The directory did not answer ({reason}). Check POSTERN_LDAP_URL, and that the server is running.',
  'error.ldap_tls_failed':
    'TLS with the directory failed ({reason}). It has to offer ldaps or StartTLS, with a certificate for its host name. For a private authority, set POSTERN_LDAP_CERTIFICATE.',
  'error.ldap_bind_refused':
    'The directory refused Postern’s own account ({reason}). Check POSTERN_LDAP_BIND_DN and POSTERN_LDAP_BIND_PASSWORD.',
  'error.ldap_search_failed':
    'The search of {base} failed ({reason}). Check the base DN, and that Postern’s account may read it.',
  'error.ldap_size_limit':
    'The directory stopped the search at one of its limits. Let Postern’s account page through every entry (in OpenLDAP, size.prtotal=unlimited), or lower POSTERN_LDAP_PAGE_SIZE.',
  'error.ldap_no_id':
    '{dn} has no {attribute} of its own that Postern can read. Check POSTERN_LDAP_PRESET, POSTERN_LDAP_ATTRIBUTES_ID and the rights of Postern’s account.',
  'error.ldap_partial': 'The directory’s answer was incomplete: it left out {what}.',
  'error.ldap_referred':
    '{dn} is now behind a referral to another server, which Postern does not follow. To disable whoever is there, force a sync.',
  'error.ldap_no_people':
    'The search found nobody. Check POSTERN_LDAP_BASE_DN, POSTERN_LDAP_PRESET, the filter and the rights of Postern’s account. If everyone has left, force a sync.',
  'error.ldap_no_groups':
    'The search found no groups, though there were some. Check the base DN, the filter and the rights of Postern’s account. If they are all gone, force a sync.',
  'error.ldap_too_many_leaving':
    '{count} of {total} people would be disabled or lose their email address, which is more than {percent}%. If that is right, force a sync.',
  'error.ldap_sync_broke_off':
    'The sync broke off ({reason}). What it had changed by then is kept, and the next sync does the rest.',
  'error.ldap_sync_busy': 'Another sync is under way. Try again when it has finished.',
  'error.ldap_no_entry':
    'The directory does not have exactly one person with this username or email address.',
  'error.ldap_entry_taken': '{dn} has an account already.',
  'error.ldap_not_managed': 'This account does not come from the directory.',
};

export const ldapMessages = {
  'method.ldap': 'Directory password',
  'audit.actor.directory': 'The directory',
  'reason.ldap_unavailable': 'The directory could not be asked',
  'reason.ldap_several_entries': 'Several directory entries match',
  'reason.ldap_no_account': 'The directory entry cannot have an account: see the last sync',
  'reason.ldap_locked': 'Locked in the directory',
  'reason.ldap_left': 'No longer in the directory',
  'event.ldap.synced': 'Directory synced',
  'event.ldap.sync_failed': 'Directory sync failed',
  'event.ldap.password_changed': 'Password changed in the directory',
  'event.ldap.attached': 'Account handed to the directory',
  'event.ldap.detached': 'Account made local',
  'import.note.managed':
    '{who} signs in with the directory’s password, and does not get the one in the file.',
  'mail.managedPassword.name': 'Directory password',
  'mail.managedPassword.subject': 'How to sign in to {site}',
  'mail.managedPassword.body':
    'Someone asked for a link to your account. Your account uses the password from your organisation’s directory, so no link can be sent. Sign in with that password. If you have forgotten it, ask whoever runs the directory.',
  'mail.managedPassword.notYou': 'If you did not ask, you can ignore this mail.',

  'ldap.title': 'Directory',
  'ldap.lead': 'People and groups from LDAP or Active Directory.',
  'ldap.password': 'Kept in your organisation’s directory, with your name and email address',
  'ldap.entry': 'Directory entry',
  'ldap.entry.lead':
    'The password, name and email address are changed in the directory. So are the groups that come from it.',
  'ldap.entry.dn': 'Entry',
  'ldap.entry.absent': 'Left or locked',
  'ldap.entry.keepOut': 'Keep disabled',
  'ldap.connection': 'Connection',
  'ldap.server': 'Server',
  'ldap.baseDn': 'Base DN',
  'ldap.preset': 'Preset',
  'ldap.people': 'People',
  'ldap.people.count': '{present} in the directory, {absent} left or locked',
  'ldap.checked': 'Last scheduled sync',
  'ldap.groups': 'Groups that follow the directory',
  'ldap.failing': 'The last directory sync failed, so people who have left may still get in. {reason}',
  'ldap.open': 'Open directory',
  'ldap.notes': 'Needs attention',
  'ldap.notes.none': 'Nothing was left out.',
  'ldap.notes.entry': 'Entry',
  'ldap.notes.problem': 'Problem',
  'ldap.more': 'Only the first {count} are shown. "postern ldap sync --dry-run" lists them all.',
  'ldap.sync': 'Sync now',
  'ldap.sync.lead':
    'Accounts and groups will follow the directory. Whoever has left or is locked is disabled.',
  'ldap.sync.dryRun': 'Only show what would change',
  'ldap.sync.force': 'Force: go ahead even if nobody is found, or many people would be disabled',
  'ldap.result': 'The directory has been synced',
  'ldap.result.dryRun': 'What a sync would change',
  'ldap.result.found': 'People found: {people}. Groups found: {groups}.',
  'ldap.changes': 'Changes',
  'ldap.changes.none': 'Everything is up to date.',
  'ldap.changes.who': 'Name',
  'ldap.changes.what': 'Change',
  'ldap.change.added': 'Added',
  'ldap.change.updated': 'Updated',
  'ldap.change.disabled': 'Disabled',
  'ldap.change.returned': 'Back in the directory',
  'ldap.change.groupAdded': 'Group added',
  'ldap.note.no_identifier': 'It has no usable username or email address, so it is left out.',
  'ldap.note.local_account':
    'The local account {name} has this name, so the entry is left out. If they are one person, run "postern ldap attach".',
  'ldap.note.username_taken':
    'The account of another entry has the username {name}, so this one is left out. If that person has left, remove their account.',
  'ldap.note.name_kept': 'Another account has the username {name}, so this one keeps its old username.',
  'ldap.note.email_taken': 'Another account has the email address {name}, so this one has none.',
  'ldap.note.group_taken':
    'Another group is called {name}, so this one is left out. To use it, put it in POSTERN_LDAP_GROUP_MAP.',
  'ldap.note.group_name': 'Its name cannot be used for a group. To use it, put it in POSTERN_LDAP_GROUP_MAP.',
  'ldap.note.map_unknown': 'It is in POSTERN_LDAP_GROUP_MAP, but the directory has no such group.',
  'ldap.note.map_ambiguous':
    'It is in POSTERN_LDAP_GROUP_MAP, but several groups have this name. Give the DN instead.',
};
