import { claimErrors } from './claims.js';
import { deviceErrors } from './device.js';
import { hostErrors } from './hosts.js';
import { importErrors } from './importing.js';
import { ldapErrors } from './ldap.js';
import { openIdErrors } from './openid.js';
import { providerErrors } from './providers.js';
import { securityKeyErrors } from './security-keys.js';
import { signUpErrors } from './sign-up.js';

/** What follows `error.` is the error's code, which programs may rely on. */
export const errorMessages = {
  ...claimErrors,
  ...hostErrors,
  ...importErrors,
  ...ldapErrors,
  ...openIdErrors,
  ...providerErrors,
  ...deviceErrors,
  ...signUpErrors,
  ...securityKeyErrors,
  'error.apply_fixed': 'This cannot be changed. To replace the client, remove it first.',
  'error.apply_would_widen':
    'It is restricted now, and its entry does not say who may enter. List its groups, or write "anyAccount: true" to admit every account.',
  'error.cannot_start': '{reason}',
  'error.internal':
    'Something went wrong on our side. Try again; if it keeps happening, tell whoever runs this site.',
  'error.storage_unavailable':
    'We cannot reach our records just now. You have not been signed out. Try again in a moment.',
  'error.busy': 'Too many people are signing in just now. Try again in a moment.',
  'error.rate_limited': 'Too many attempts. Wait {wait}, then try again.',

  'error.bad_request': 'We could not read that request. Go back, reload the page and try again.',
  'error.body_too_large':
    'That is more than we can take in one request. Go back and shorten what you entered.',
  'error.body_consumed':
    'The app around this page read the request before the sign-in service could. Its developer needs to mount Postern before any body parser.',
  'error.not_found':
    'There is no page at this address. If it came from a mail, check that the whole link was copied.',
  'error.method_not_allowed': 'This address does not take that kind of request.',
  'error.foreign_origin':
    'The form was sent from another address than {url}, so it was refused. Open the site at that address and try again. If you run it and people reach it elsewhere, change POSTERN_URL.',
  'error.cookie_missing':
    'Your browser did not send back our cookie, and signing in needs it. Check that cookies are allowed, and that you opened the site at exactly {url}: browsers drop the cookie on another host, or on http where it should be https.',
  'error.csrf_invalid':
    'The page was opened before you last signed in or out, so nothing was changed. Reload it and try again.',

  'error.sign_in_required': 'Sign in to continue.',
  'error.recent_sign_in_required': 'Sign in again to make this change.',
  'error.forbidden': 'You are signed in, but not as someone who may open this page.',
  'error.wrong_credentials': 'Those details do not match an account. Check them and try again.',
  'error.method_off': 'This way to sign in is switched off here.',
  'error.already_set_up': 'This installation already has an administrator. Sign in instead.',

  'error.link_unknown':
    'We do not recognise this link. Check that the whole of it was copied, or get a new one.',
  'error.link_used': 'Each link works once. This one has been used, or has been replaced or withdrawn.',
  'error.link_expired':
    'For your safety, links work only for a short time. This one is too old, or was ended early.',

  'error.changed_meanwhile':
    'Someone changed this after you opened the form. Saving again replaces their change; cancel to see it first.',
  'error.setting_invalid': '{reason}',
  'error.setting_locked': 'This setting cannot be changed in the console.',
  'error.setting_unknown':
    'The console stores no setting named {name}. "postern settings list" shows what is stored.',
  'error.setting_group_is_admin': 'Choose groups that do not grant admin.',
  'error.settings_lock_out':
    'That would leave you, or the last administrator, no way to sign in. First add a password or a passkey that stays usable.',
  'error.settings_need_mail':
    'With this change you could sign in only by mail, and a test mail to you failed, so nothing was saved. {reason}',
  'error.test_mail_failed': 'The test mail was not sent. {reason}',
  'error.mail_not_set_up': 'No mail server is set up yet, so there is nothing to test.',
  'error.smtp_host_invalid': 'Give only the name or IP address of the server, such as smtp.example.com.',
  'error.smtp_port_invalid': 'Use a number from 1 to 65535.',
  'error.smtp_password_again':
    'Type the password again. The stored one is never sent to another server or user.',

  'error.image_too_large': 'Choose an image of at most {kibibytes} KiB.',
  'error.image_invalid': 'Choose a PNG, JPEG, WebP or SVG image.',
  'error.image_active':
    'This SVG has a script or an embedded document in it. Save it as a plain SVG or a PNG.',
  'error.field_required': 'Fill this in.',
  'error.field_too_long': 'Use at most {max} characters.',
  'error.field_unprintable': 'Remove line breaks and invisible characters.',
  'error.identifier_required': 'Enter an email address or a username.',
  'error.email_invalid': 'Enter an email address such as name@example.com.',
  'error.email_taken': 'Another account already has this email address.',
  'error.email_unchanged': 'That is already your address. Enter a different one.',
  'error.username_invalid':
    'Use up to 64 letters, digits, dots, hyphens and underscores, starting with a letter or a digit.',
  'error.username_taken': 'That username is taken. Choose another.',

  'error.password_required': 'Enter your password.',
  'error.password_too_short': 'Use at least {min} characters. A few unrelated words make a good password.',
  'error.password_too_long': 'Use at most {max} characters.',
  'error.password_pattern':
    'This follows the keyboard or a sequence, so it is easy to guess. Try a few unrelated words.',
  'error.password_repeats': 'This repeats itself, so it is easy to guess. Try a few unrelated words.',
  'error.password_common': 'This is close to a commonly used password. Try a few unrelated words.',
  'error.password_personal':
    'This is built on your name, your address or the name of this site. Try a few unrelated words.',
  'error.password_guessable':
    'This would be easy to guess. Add another word or two, the less common the better.',

  'error.account_not_found': 'There is no such account. It may have been removed.',
  'error.account_disabled': 'This account is disabled. Enable it first.',
  'error.account_has_no_email': 'This account has no email address. Give them a one-time link instead.',
  'error.last_administrator': 'That would leave no administrator. Make someone else an administrator first.',
  'error.session_not_found': 'That session has already ended.',
  'error.mail_not_failed':
    'Only a mail that has failed can be sent again. This one may be on its way already.',
  'error.mail_outdated':
    'This mail cannot be sent again: it is too old, or its link has expired or been replaced. Send a new link from the page of the account, guest or invite.',
  'error.mail_not_held': 'This mail cannot be opened: it has been sent, or its link has expired.',

  'error.group_name_invalid':
    "Use up to 64 letters, digits, spaces and . _ - : @ & + ' ( ) for a group, starting with a letter or a digit. Invisible characters are not allowed.",
  'error.group_name_mixed':
    'A word in this group name mixes alphabets that look alike, such as Latin and Cyrillic. Type it again in one alphabet.',
  'error.group_look_alike':
    'This name looks like that of the group {group}, but has other letters. Use that group, or choose another name.',
  'error.group_renamed':
    'Only the capitals of {group} can change, since apps know the group by its name. For another name, add a group.',
  'error.group_spelling_fixed':
    'The group "admins" keeps its spelling. For an app that needs another, add a group with another name.',
  'error.group_not_found': 'There is no such group. It may have been removed.',
  'error.not_a_member': 'The account is not in the group {group}.',
  'error.group_taken': 'There is already a group with this name.',
  'error.group_built_in': 'The group "admins" always exists and always grants "admin".',
  'error.permission_invalid':
    'Use up to 100 letters, digits and . : / _ - for each permission, such as wiki:edit.',

  'error.json_required': 'Send the body as application/json.',
  'error.json_invalid': 'The body is not valid JSON.',
  'error.input_invalid': '{reason}',
  'error.second_step_required': 'This account uses two-step sign-in. Send its code to finish, or open {url}.',
  'error.enrolment_required': 'This account has to set up two-step sign-in first. Open {url}.',
  'error.beyond_reach': 'This key can neither grant the permission "{permission}" nor change who has it.',
  'error.key_not_found': 'There is no such API key. It may have been revoked.',
  'error.name_taken': 'That name is taken. Choose another.',

  'error.app_not_found': 'There is no such app. It may have been removed.',
  'error.app_unknown':
    'That address is not one of the apps protected here. If it should be, an administrator has to add it.',
  'error.app_forbidden':
    'You are signed in, but not as someone who may open {app}. An administrator can give you access.',
  'error.app_path_forbidden':
    'You are signed in, but this part of {app} is kept for certain groups. An administrator can give you access.',
  'error.app_network_forbidden':
    'This app cannot be opened from the network that you are on. Connect to its network or VPN, and try again.',
  'error.app_needs_two_step':
    '{app} needs two-step sign-in. Open it in your browser to set that up, and try again.',
  'error.app_passwords_off': 'Choose an app that you may open and that allows app passwords.',
  'error.app_passwords_full': 'You have {max} app passwords, which is the limit. Revoke one first.',
  'error.app_password_not_found': 'There is no such app password. It may have been revoked.',
  'error.path_rule_invalid':
    '“{rule}” will not do. Write one plain path, then = and its groups, such as /admin/*=admins,ops. The path has no query and no dot segments, and * only at its end, after a slash.',
  'error.path_rule_repeated':
    '{rule} has two rules. Name all its groups in one, such as /admin/*=admins,ops.',
  'error.network_invalid': '“{network}” is not an IP address or a network such as 192.168.1.0/24.',
  'error.app_cookie_missing':
    'You are signed in, but your browser did not keep the cookie for {url}. Check that cookies are allowed there. If you run the site, check that its proxy has the configuration from "postern app config".',
  'error.proxy_headers_missing':
    'The proxy did not say which address was asked for. Use the configuration from "postern app config --proxy {proxy}".',
  'error.postern_address_invalid':
    'Give the host and port on which Postern listens for plain HTTP, such as postern:8420.',
  'error.origin_invalid':
    'Use http:// or https:// and a host, with no path, such as https://wiki.example.com.',
  'error.origin_own': 'That is the address of the sign-in pages. The app needs one of its own.',
  'error.origin_plain':
    'Use https. Plain http shows cookies to the whole network; to accept that, set dangerouslyAllowPlainHttp.',
  'error.origin_taken': 'Another app has this address.',
  'error.public_path_invalid':
    'Use a plain path such as /health, or one that ends in /* such as /static/*, with no query and no dot segments.',
  'error.access_conflict': 'Choose either any account or some groups, not both.',
  'error.not_listed': 'There is no "{name}". Check the name.',

  'error.space_not_found': 'There is nothing to join at this address. Check the link with whoever sent it.',
  'error.space_not_open':
    'Registration is not open. If you have registered already, you can still get your link.',
  'error.space_full': 'Every place is taken. If you have registered already, you can still get your link.',
  'error.already_registered': 'This address is registered already. We can send it a new link.',
  'error.participant_not_found': 'There is no such participant. They may have withdrawn or been removed.',
  'error.participant_withdrawn': 'This participant has withdrawn.',
  'error.slug_invalid':
    'Use up to 64 letters a to z, digits and hyphens, such as winter-party. The word "new" is reserved.',
  'error.slug_taken': 'Another space has this slug.',
  'error.count_invalid': 'Use a whole number from 1 to {max}, or leave it empty.',
  'error.choice_invalid': 'Use one of: {choices}.',
  'error.url_invalid': 'Use an address that starts with https://, or a path that starts with /.',
  'error.too_many': 'There can be at most {max} of these.',
  'error.detail_invalid': 'Write each detail as a label, a colon and a value, such as "Budget: 20 euros".',
  'error.field_name_invalid':
    'Use a key of up to 40 letters, digits and underscores that starts with a letter, and is not name or email.',
  'error.field_name_taken': 'Another field has this key.',
  'error.default_invalid': 'Use yes or no as the default of a checkbox, and text for any other field.',
  'error.tick_required': 'Tick this box to continue.',

  'error.passkey_expired': 'That took too long, or was sent twice. Try again.',
  'error.passkey_refused': 'We could not check that passkey. Try again, or use another way.',
  'error.passkey_unknown':
    'That passkey does not sign anyone in here. It may have been removed. Sign in another way.',
  'error.passkey_counter':
    'That passkey may have been copied, so it was refused. Sign in another way, and replace it.',
  'error.passkey_exists': 'This device already has your passkey.',
  'error.passkey_not_found': 'There is no such passkey. It may have been removed.',
  'error.last_way_in': 'That is your only way to sign in. Add another first.',
  'error.way_in_required':
    'This account would have no way to sign in. Create a passkey, or ask for an invite with your email address.',

  'error.profile_url_invalid': 'Enter the address of a website, such as example.com, with no port and no #.',
  'error.indieauth_no_server':
    'That page does not name an IndieAuth server. Check the address, or add an "indieauth-metadata" link to the page.',
  'error.indieauth_state_invalid':
    'It took too long, has been used already, or was begun in another browser. Start again.',
  'error.indieauth_wrong_issuer':
    'The answer did not come from the server that we sent you to, so it was refused. Start again.',
  'error.indieauth_denied': 'The request was declined at your provider, and nothing has changed.',
  'error.indieauth_not_allowed':
    'You proved that {me} is yours, but it does not sign anyone in here. If it should, ask an administrator to link exactly that address.',
  'error.indieauth_unconfirmed':
    'Your provider vouched for {me}, but that website does not name it as its server.',
  'error.indieauth_provider_failed':
    'The website or its sign-in provider could not be reached, or gave an answer that we cannot use. Check the address, or try again in a moment.',
  'error.website_taken': 'That website is linked to another account.',
  'error.website_not_found': 'That website is not linked to this account.',
  'error.website_from_setting': 'POSTERN_ADMIN_ME names this website. Change that setting first.',

  'error.code_wrong':
    'That code is not right, or has been used. Try the next one. If none works, set your device’s clock to automatic, or ask whoever runs this site to check the server’s.',
  'error.second_step_expired': 'This sign-in is no longer waiting for a code. Start again.',
  'error.two_step_enrolled': 'Two-step sign-in is on already.',
  'error.two_step_not_enrolled': 'Two-step sign-in is not on for this account.',
  'error.two_step_required':
    'Your account has to use two-step sign-in. To move it to a new phone, ask an administrator to reset it.',

  'error.invite_exists': 'There is an open invite for them already. Reissue or revoke that one.',
  'error.invite_unusable':
    'Nobody could accept this invite. It needs passwords or passkeys to be on, or magic links and an email address.',
  'error.invite_outdated': 'What this invite grants has changed since it was made. Ask for a new one.',
  'error.invite_not_found': 'There is no such open invite. It may have been accepted or revoked.',
  'error.invite_overtaken':
    'An account with this username or address has been made since you were invited. Sign in to it, or ask for a new invite.',
};
