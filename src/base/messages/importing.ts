export const importErrors = {
  'error.import_no_file': 'Choose a file.',
  'error.import_empty': 'There is nobody in this file.',
  'error.import_too_large': 'A file can have at most {mebibytes} MiB. Split it, or raise limits.importBytes.',
  'error.import_too_many':
    'This file holds more than {max} ordinary rows would. Split it, or raise limits.importRows.',
  'error.import_format_unknown':
    'This is not an htpasswd, htdigest, CSV, xlsx, JSON, YAML or LDIF file, or it is damaged.',
  'error.import_not_text':
    'Line {line} holds a zero byte, so the file is damaged or is not text. Save it again.',
  'error.import_no_header':
    'No row near the top names a column "email" or "username". Add a header row, such as: email, name, groups. If the header uses other words, say what they mean, as in --column "Nick=username".',
  'error.import_two_headers':
    'Lines {first} and {second} both read as a header, and they differ. Import each table by itself, or start the wrong line with #.',
  'error.import_above_header':
    'Line {line} has an address, but is above the header on line {header}. Move it below, or start it with #.',
  'error.import_columns_clash':
    'The columns "{first}" and "{second}" mean the same, and only one can be read.',
  'error.import_encoding_unknown':
    'The file is not Unicode, and line {line} does not read well as Western European text. Save it as UTF-8, or name its encoding, such as windows-1250 or macintosh.',
  'error.import_encoding_wrong':
    'The file cannot be read as "{encoding}". Use a name such as utf-8 or windows-1250.',
  'error.import_quote':
    'A quotation mark on line {line} is out of place or never closed. Correct it, or remove it.',
  'error.import_json': 'This is not valid JSON. Look for a comment, a comma too many or a missing end.',
  'error.import_json_line':
    'This is not valid JSON at line {line}. Look for a comment, a stray comma or a missing quotation mark.',
  'error.import_nesting': 'At line {line} the JSON is nested far deeper than a list of people is.',
  'error.import_version': 'This export is from a newer Postern. Upgrade this one first.',
  'error.import_export_whole': 'An export names its own spaces. Import it without choosing one.',
  'error.import_sheet_too_large': 'This workbook unpacks to too much. Save the sheet as CSV.',
  'error.import_sheet_too_wide':
    'This workbook spans too many cells. Delete any row or cell that lies far from the list, or save the sheet as CSV.',
  'error.import_sheet_zip64': 'This workbook is packed as ZIP64, which is not read. Save the sheet as CSV.',
  'error.import_sheet_unreadable':
    'This workbook cannot be read: it is damaged, too large, protected by a password, or not xlsx. Save the sheet as CSV.',
  'error.import_sheet': 'Say which sheet to import. These list people: {choices}.',
  'error.import_realm':
    'Say which realm to import, since a name can be another person in each. The file has: {choices}.',
  'error.import_value': 'This is missing, or is the wrong kind of value.',
  'error.import_duplicate': 'Line {line} has this one already. Keep one of the two.',
  'error.import_two_accounts':
    'This row fits two accounts, {first} and {second}, by the names they have now or had in an earlier import. Correct it, or leave it out.',
  'error.import_other_email':
    'This username is taken by {who}, whose address is another. Give the row that address, or another username.',
  'error.import_chosen_username':
    '{who} chose this username for themselves, and may be someone else. Give the row that address, or another username.',
  'error.import_other_username':
    'This address is taken by {who}, whose username is {username}. Give the row that username, or another address.',
  'error.import_expired': 'That preview has been used or is too old. Choose the file again.',
  'error.import_overtaken':
    'Something has changed since the file was checked, so nothing was imported. Try it again.',
  'error.import_in_file': '{file}: {reason}',
  'error.import_export_alone':
    'Import an export from Postern by itself, with no other file and no choice of columns.',
  'error.import_field': 'There is no field "{name}". Choose from: {choices}.',
  'error.import_column_twice': 'The column "{name}" is given two meanings. Keep one.',
  'error.import_files_differ':
    'Line {line} is about the same person, and has another value. Correct one of the two.',
  'error.import_no_owner': 'This row has only an id, and no other file has a person with that id.',
  'error.import_yaml':
    'This is not a valid users file at line {line}. Look at the indentation, and for a key that is there twice.',
  'error.import_yaml_large': 'A YAML file with anchors or in flow style can have at most 2 MiB. Split it.',
  'error.import_hash_config':
    'The hash parameters lack a valid "{name}". Copy the whole hash_config block from the Firebase console.',
  'error.import_only_hash_config':
    'This file has only the hash parameters. Import it with the export of the users.',
  'error.import_hash_key':
    'This hash does not fit the signer key. The hash is damaged, or the key is cut short or from another project.',
  'error.import_django_group':
    'The file has only the number of a group. Export auth.group too, or use dumpdata --natural-foreign.',
  'error.file_unusable': 'Cannot open {file} ({reason}).',

  'error.hash_unsupported':
    'Postern does not take this scheme: {scheme}. Leave the hash out, and send them a link instead.',
  'error.hash_unknown':
    'This is not a hash that Postern knows, and passwords in plain text are not taken. Leave it out.',
  'error.hash_damaged': 'This hash is cut short or damaged. Export it again, or leave it out.',
  'error.hash_cost':
    'This {scheme} hash has {name} = {value}, and Postern takes {min} to {max}. Leave it out.',
  'error.old_system_unavailable':
    'We cannot check your password just now. It may well be right. Try again in a moment.',
};

export const importMessages = {
  'import.title': 'Import',
  'import.lead': 'Bring people over from another system. Their old passwords keep working.',
  'import.outdated':
    'Password hashes still to be upgraded: {count}. Each is replaced when its owner next signs in.',
  'import.file': 'File',
  'import.file.hint':
    'An export from Authelia, Keycloak, Auth0, Clerk, Firebase, Supabase, Better Auth, Django, Google, Microsoft or LDAP, an htpasswd file, or any table with a header.',
  'import.second': 'Second file (optional)',
  'import.second.hint':
    "If the export comes in two parts: Auth0's hashes, Better Auth's account table or Firebase's hash parameters.",
  'import.pasted': 'Or paste addresses',
  'import.pasted.hint': 'From a mail program, such as: Ann Lee <ann@example.com>; bo@example.com',
  'import.pasted.name': 'the pasted text',
  'import.columns': 'Columns',
  'import.columns.lead':
    'What each column is read as, with its first values. Change one, then preview again.',
  'import.column.unused': 'Not used',
  'import.column.choose': 'Choose…',
  'import.column.ignore': 'Ignore this column',
  'import.column.doubt': 'Needs a decision',
  'import.column.empty': 'Empty',
  'import.field.email': 'Email address',
  'import.field.email_verified': 'Email address is verified',
  'import.field.username': 'Username',
  'import.field.name': 'Name',
  'import.field.first_name': 'First name',
  'import.field.last_name': 'Last name',
  'import.field.groups': 'Groups',
  'import.field.password_hash': 'Password hash',
  'import.field.status': 'Status, in words',
  'import.field.disabled': 'Disabled (yes or no)',
  'import.field.disabled_at': 'Disabled since (time)',
  'import.field.disabled_until': 'Disabled until (time)',
  'import.field.active': 'Active (yes or no)',
  'import.field.active_until': 'Active until (time)',
  'import.preview.again': 'Preview again',
  'import.space': 'Import as',
  'import.space.accounts': 'Accounts',
  'import.space.participants': 'Participants of {space}',
  'import.more': 'More options',
  'import.update': 'Update accounts that exist',
  'import.update.hint':
    'They get the groups, details and first password that they lack, even ones that were taken away.',
  'import.revive': 'Bring back people, groups and permissions that were removed, and people who withdrew',
  'import.mail': 'Mail new participants their link',
  'import.encoding': 'Encoding',
  'import.encoding.hint': 'For text that is not Unicode, such as windows-1250.',
  'import.sheet': 'Sheet of a workbook',
  'import.realm': 'Realm of an htdigest or Keycloak file',
  'import.preview': 'Preview',
  'import.preview.title': 'Check the import',
  'import.preview.lead': 'Nothing has been imported yet.',
  'import.confirm': 'Import now',
  'import.refused.title': 'The file needs correcting',
  'import.refused.lead':
    'Nothing was imported. Correct the file or choose what its columns mean, then try again.',
  'import.done.title': 'Import finished',
  'import.done.open': 'See who is here',
  'import.again': 'Choose a file again',
  'import.summary': 'Summary',
  'import.source': 'Recognised as',
  'import.disabled': 'Disabled',
  'import.administrators.names': 'They are: {names}.',
  'import.lineOf': '{line} of {file}',
  'import.format': 'Format',
  'import.accounts': 'Accounts',
  'import.participants': 'Participants',
  'import.counts': '{added} new, {updated} updated, {unchanged} unchanged, {skipped} left out',
  'import.passwords': 'Password hashes',
  'import.administrators': 'Administrators',
  'import.administrators.warning':
    'Accounts that get the permission "admin", or a new way to sign in with it: {count}.',
  'import.mails': 'Mails',
  'import.newGroups': 'New groups',
  'import.newSpaces': 'New spaces',
  'import.problems': 'Problems',
  'import.notes': 'Notes',
  'import.line': 'Line',
  'import.wholeFile': 'Whole file',
  'import.remark': 'What',
  'import.remarks.some':
    'The first {shown} of {count}. The command "postern import --dry-run" lists them all.',

  'import.fault.cells':
    'This row has more cells than the header. Put quotation marks around a cell that holds the separator.',
  'import.fault.comma':
    'A comma seems to split the name, which shifts the cells after it. Put quotation marks around the name, or remove the space after the comma.',
  'import.fault.address':
    'Something here is not an email address. Write "Ann Lee <ann@example.com>" or the bare address, with semicolons or line breaks between people.',
  'import.fault.firebase':
    'The cells of this row are not where Firebase puts them, perhaps for a stray comma. Export as JSON instead.',
  'import.fault.ldif':
    'This is not an attribute of an entry. Look for a stray empty line, or damaged base64.',
  'import.fault.ldifChange': 'This is a change to an entry, not an entry. Export with slapcat or ldapsearch.',
  'import.fault.user': 'This user has no details below it. Look at the indentation.',
  'import.fault.lastAdministrator':
    'This row would disable the last administrator. Make someone else an administrator first, or leave the row out.',
  'import.fault.htpasswd': 'Write a username, a colon and a hash, or start the line with #.',
  'import.fault.htdigest':
    'Write a username, a realm and a digest of 32 characters with colons between them, or start the line with #.',
  'import.fault.object': 'An item here or below is not an object, such as {"email": "name@example.com"}.',
  'import.fault.full': 'There is no place left in {space}, which takes {capacity}. Raise its capacity.',
  'import.fault.space': 'There is no space "{slug}", here or in the file.',
  'import.fault.mails': 'One import mails at most {max} people. Split the file, or import it without mail.',

  'import.flags.import_columns_clash': 'Pass one over, as with --ignore-column "{second}".',
  'import.stop.state':
    'The column "{name}" may say who is disabled (see line {line}), and was not recognised.',
  'import.flags.state':
    'Say how to read it, with --column "{name}=status", =disabled, =active or =active_until, or pass it over with --ignore-column "{name}".',
  'import.stop.value':
    'The column "{name}" has "{value}" on line {line}, which could mean active or disabled. Change it to one of those words, or say what the column means.',
  'import.flags.value':
    'Read it with --column "{name}=active" or =disabled, or pass it over with --ignore-column "{name}".',
  'import.stop.blank':
    'The column "{name}" is empty on line {line}, which could mean active or disabled. Fill it in, or say what the column means.',
  'import.flags.blank':
    'To take empty as disabled, use --column "{name}=active". To take it as active, use --column "{name}=status".',
  'import.stop.role':
    'The column "{name}" has "{value}" on line {line}, which may mean that the person is disabled. As a group it would shut nobody out. Add a column "disabled" if it should, and say what this column means.',
  'import.flags.role': 'To take it as a group, use --column "{name}=groups".',
  'import.stop.email':
    'The column "{name}" holds an email address (see line {line}), but its heading was not recognised.',
  'import.flags.email':
    'Read it with --column "{name}=email", or pass it over with --ignore-column "{name}".',
  'import.stop.hash':
    'The column "{name}" may hold password hashes (see line {line}), but its heading was not recognised.',
  'import.flags.hash':
    'Read it with --column "{name}=password_hash", or pass it over with --ignore-column "{name}".',
  'import.stop.noSuchColumn': 'There is no column "{name}". The columns are: {names}.',
  'import.stop.nobody': 'No column with email addresses or usernames was recognised among: {names}.',
  'import.flags.nobody': 'Name it, as in --column "Heading=email" or --column "Heading=username".',
  'import.stop.noEmail':
    'Participants need email addresses, and no column with them was recognised among: {names}.',
  'import.flags.noEmail': 'Name it, as in --column "Heading=email".',
  'import.stop.noNames': 'Participants need names, and no column with them was recognised among: {names}.',
  'import.flags.noNames': 'Name it, as in --column "Heading=name".',
  'import.stop.bareAddresses':
    'Participants need names, and this list has only addresses. Write each as "Ann Lee <ann@example.com>".',
  'import.stop.half':
    'This file names nobody: it has ids, but no email addresses. Import it together with the file of users, as in: postern import user.csv account.csv.',
  'import.stop.everyRow': 'No row of the column "{name}" can be read as {field}; the first is shown.',
  'import.flags.everyRow':
    'If the column is something else, use --column "{name}=FIELD" or --ignore-column "{name}".',

  'import.note.placeholder': '"{value}" is read as no value. Rows: {count} (line {lines}).',
  'import.note.noHash':
    'Added without a password, since theirs cannot be checked here ({scheme}): {count} (line {lines}). Send them a link.',
  'import.note.badUsername':
    'Added by email address alone, since the username has characters that Postern does not take: {count} (line {lines}).',
  'import.note.hashConfig':
    "Passwords left out: {count}. To keep them, add the project's hash parameters, with --hash-config FILE or as a second file.",
  'import.note.redacted':
    'Passwords that Firebase has redacted: {count}. To keep them, export as someone who may read the hashes.',
  'import.note.notFirebase': 'The hash parameters are not used, since no file is from Firebase.',
  'import.note.nameless': 'Left out for having no email address or username: {count} (line {lines}).',
  'import.note.metadata':
    'Names left out, since raw_user_meta_data is not valid JSON: {count} (line {lines}).',
  'import.note.shutBranch': 'Disabled for being in the branch "{branch}": {count} (line {lines}).',
  'import.note.federated':
    'Users whom Keycloak keeps in another directory are left out: {count}. Import them from that directory.',
  'import.note.service': 'Service accounts left out: {count} (line {lines}).',
  'import.note.external':
    'Guests from other organisations left out, since the file does not have their own address: {count} (line {lines}).',
  'import.note.twoStep':
    'Two-step sign-in and passkeys do not come along. People who have to set theirs up again: {count} (line {lines}).',
  'import.note.superuser':
    'Being a superuser in Django gives no permission here. Superusers: {count} (line {lines}).',
  'import.note.respelt': 'The group "{from}" becomes "{to}".',
  'import.note.noState':
    'Nothing here says who is blocked or disabled in {system}, so everyone is added as active. If anyone is, add a file or a column that says so.',
  'import.note.spareCell':
    'From line {line} on, every row has an empty cell more than the header. It is not used.',
  'import.note.title': 'Line {line} has no address, and is not imported.',
  'import.note.again': '{who} is listed again on line {line}, and is imported once.',
  'import.note.staysDisabled': '{who} is disabled here, and stays so. An import enables nobody.',
  'import.note.deleted': '{who} was deleted in the old system, and is left out.',
  'import.note.shutGuest': '{who} is disabled in the file, and is left out.',
  'import.note.codePage':
    'The file is not Unicode, and was read as Windows-1252. If "{word}" on line {line} is misspelt, name another encoding.',
  'import.note.comment': 'Lines that start with # are not imported, though line {line} has an address in it.',
  'import.note.commentRows': 'Rows that start with # are not imported: {count}, from line {line} on.',
  'import.note.above': 'The header is on line {header}, so line {line} above it is not imported.',
  'import.note.ignored': 'These columns are not used: {names}.',
  'import.note.list': 'Of the lists in the file, only "{name}" is used.',
  'import.note.administrator': '{who} gets to open the console, with the permission "admin".',
  'import.note.gains': '{who} exists, and gets: {gains}.',
  'import.note.lacks': '{who} exists, and stays as it is. Only an update would add: {gains}.',
  'import.note.disabled': '{who} exists, and is disabled because the file says so. That ends their sessions.',
  // No longer shown. The key stays, since a setting that overrides an unknown key is refused.
  'import.note.enabled': '{who} is disabled in the file, but exists here.',
  'import.note.username':
    'Apps will get {username} as the Remote-User of {who}, and may take that for someone new.',
  'import.note.otherId':
    '{who} exists, and keeps the id {id}. Apps that know them by the id in the file, {exported}, will take them for someone new.',
  'import.note.adminPassword':
    '{who} may open the console, so only an update would give them the password in the file.',
  'import.note.namesake':
    '{who} has no password, but may be only a namesake. Only an update would give them the one in the file.',
  'import.note.heir':
    '{who} was removed after an earlier import, and stays out. {heir} is another account, and stays as it is.',
  'import.note.firstPassword': '{who} exists with no password, and gets the one in the file.',
  'import.note.inUse': '{who} signs in without a password already, and does not get the one in the file.',
  'import.note.removed': '{who} was removed after an earlier import, and stays out.',
  'import.note.lost': '{who} does not get what has been removed here: {names}.',
  'import.note.left': '{who} withdrew or was removed, and stays out.',
  'import.note.revived': '{who} was removed or withdrew, and comes back.',

  'event.import.completed': 'File imported',
  'event.export.made': 'Everything exported',
  'event.password.imported': 'Password imported',
  'reason.old_system_unavailable': 'The old system could not be asked',
};
