import { KEY_HEADERS, OWN_KEY, ownCookies } from '../own-credentials.js';
import { type Facts, IDENTITY, lines, optionalLines, PATH_OVERRIDES, variableOf } from './facts.js';

/** All that RFC 9110 allows in a header's name, besides letters, digits and the hyphen. */
const PUNCTUATION = [..."_.!#$%&'*+^`|~"];

/** Caddy 2.6 reads an empty replacement as no replacement, so `$1` names a group that the pattern does not have. */
export function caddy({ app, postern, verifyPath, cookiePrefix, responseHeaders }: Facts): string {
  // One directive each: Caddy applies a block of defaults only if all of its headers are absent.
  const defaults = responseHeaders.map(([name, value]) => `header ?${name} "${value}"`);
  return `# ${app.url}, behind Postern. This goes in the Caddyfile.
${app.url} {
	# "route" keeps this order: forged headers go, in any spelling, before Postern is asked.
	route {${optionalLines('\t\t', 'Security headers. With "?", one that the app sends is kept.', defaults)}
${lines(['Remote*', ...PATH_OVERRIDES], (name) => `\t\trequest_header -${name}`)}
		# Many apps read any punctuation in a header's name as a hyphen.
${lines(PUNCTUATION, (mark) => `\t\trequest_header "-*${mark}*"`)}
		forward_auth ${postern} {
			uri ${verifyPath}/caddy?origin=${app.url}
			copy_headers ${IDENTITY.map((name) => `Remote-${name}`).join(' ')}
		}
		# The app gets its own cookies and keys, and none of Postern's.
${lines(KEY_HEADERS, (name) => `\t\t@postern_${variableOf(name)} header_regexp ${name} ${OWN_KEY}\n\t\trequest_header @postern_${variableOf(name)} -${name}`)}
		request_header Cookie ${ownCookies(cookiePrefix)} $1
		@postern_no_cookie not header_regexp Cookie .
		request_header @postern_no_cookie -Cookie
		reverse_proxy ${app.upstream}
	}
}
`;
}
