# -*- coding: utf-8 -*-
"""Takes Trac's user from Postern. For Python 2.7 and 3; see README.md."""

from __future__ import unicode_literals

import re

try:
    from urllib.parse import unquote_to_bytes, urlencode, urlsplit
except ImportError:
    from urllib import unquote as unquote_to_bytes, urlencode
    from urlparse import urlsplit

from trac.config import BoolOption, ListOption
from trac.core import Component, implements
from trac.perm import PermissionSystem
from trac.util.html import html
from trac.web.api import IAuthenticator, IRequestFilter
from trac.web.chrome import INavigationContributor, add_warning

BUILT_IN_GROUPS = ('anonymous', 'authenticated')
SIGN_IN_OR_OUT = re.compile(r'/(login|logout)/?$')


def decode(header):
    """Postern's headers are percent-encoded UTF-8. Anything else is empty."""
    try:
        return unquote_to_bytes((header or '').encode('ascii')).decode('utf-8')
    except UnicodeError:
        return ''


class PosternAuthenticator(Component):
    """Believes the Remote-User header, when it comes from the proxy."""

    implements(IAuthenticator, INavigationContributor, IRequestFilter)

    trusted_proxies = ListOption(
        'postern', 'trusted_proxies', '127.0.0.1, ::1',
        doc="The addresses from which the proxy connects to Trac.")

    side_by_side = BoolOption(
        'postern', 'side_by_side', 'false',
        doc="Whether Trac's old sign-in still works beside Postern.")

    reserved_names = ListOption(
        'postern', 'reserved_names', '',
        doc="""Names that nobody may have: permission groups without members,
        which look like users, and groups that other plugins provide.""")

    # IAuthenticator

    def authenticate(self, req):
        name = self._claimed_name(req)
        return name if name and self._is_usable(name) else None

    # IRequestFilter

    def pre_process_request(self, req, handler):
        claimed, name = self._claimed_name(req), self.authenticate(req)
        if self.side_by_side and not claimed:
            return handler

        self._end_old_session(req, name)
        if name:
            self._fill_in_preferences(req)
        elif claimed:
            self.log.warning("Refused the name %r from Postern", claimed)
            add_warning(req, 'You are signed in as "%s", but Trac reserves '
                        'that name. Ask an administrator for another '
                        'username.', claimed)

        match = SIGN_IN_OR_OUT.match(req.path_info)
        if match and match.group(1) == 'logout':
            # Postern asks before it signs anyone out, so a GET is safe.
            req.redirect(self._postern_href('sign-out', req.href()))
        if match:
            back = self._page_before(req)
            req.redirect(back if name else self._postern_href('sign-in', back))
        return handler

    def post_process_request(self, req, *response):
        # The number of parts differs between versions of Trac.
        return response

    # INavigationContributor

    def get_active_navigation_item(self, req):
        return None

    def get_navigation_items(self, req):
        if self.side_by_side and not self._claimed_name(req):
            here = req.href(req.path_info)
            if req.query_string:
                here += '?' + req.query_string
            yield 'metanav', 'postern', html.a(
                "Sign in with Postern",
                href=self._postern_href('sign-in', here))

    def _claimed_name(self, req):
        address = re.sub(r'^::ffff:(?=.*\.)', '', req.remote_addr or '')
        if address not in self.trusted_proxies:
            return ''
        name = decode(req.get_header('Remote-User'))
        ignores_case = self.config.getbool('trac', 'ignore_auth_case')
        return name.lower() if ignores_case else name

    def _is_usable(self, name):
        # No name from Postern has a comma. tracd puts one between two headers,
        # and takes a forged Remote_User for a second Remote-User.
        if not re.match(r'[^,\s]+\Z', name, re.UNICODE):
            return False
        # Users share one namespace with permissions, which are in capitals,
        # and with groups, whose rights go to whoever has their name.
        if name.isupper() or name.lower() in BUILT_IN_GROUPS:
            return False
        granted = PermissionSystem(self.env).get_all_permissions()
        return name not in self.reserved_names and \
            all(name != group for _, group in granted)

    def _end_old_session(self, req, name):
        """trac_auth would come before Postern, and outlive its sign-out."""
        cookie = req.incookie.pop('trac_auth', None)
        if cookie is not None:
            self.env.db_transaction(
                "DELETE FROM auth_cookie WHERE cookie=%s", (cookie.value,))
            req.authname = name or 'anonymous'

    def _fill_in_preferences(self, req):
        for key in ('name', 'email'):
            value = decode(req.get_header('Remote-' + key))
            if value and not req.session.get(key):
                req.session[key] = value

    def _page_before(self, req):
        """The page of this Trac that the visitor came from, or its first."""
        home = req.href().rstrip('/') + '/'
        try:
            url = urlsplit(req.args.getfirst('referer') or
                           req.get_header('Referer') or '')
        except ValueError:
            return home
        page = url.path + ('?' + url.query if url.query else '')
        is_ours = url.netloc in ('', urlsplit(req.base_url).netloc) and \
            page.startswith(home) and re.match(r'/(?![/\\])[!-~]*\Z', page)
        if not is_ours or SIGN_IN_OR_OUT.match(url.path[len(home) - 1:]):
            return home
        return page

    def _postern_href(self, action, back):
        query = urlencode({'rd': back.encode('utf-8')})
        return '/.postern/%s?%s' % (action, query)
