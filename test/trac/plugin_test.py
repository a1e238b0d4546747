# -*- coding: utf-8 -*-
"""The plugin's own decisions. Trac is not needed: the few names that the plugin imports are stood in for."""

from __future__ import unicode_literals

import logging
import os
import sys
import types
import unittest

PERMISSIONS = [('ann', 'developers'), ('developers', 'TICKET_ADMIN'), ('bob', 'WIKI_ADMIN')]


class Thing(object):
    def __init__(self, **fields):
        self.__dict__.update(fields)


class Redirect(Exception):
    pass


TRAC = {
    'trac': {},
    'trac.config': {
        'BoolOption': lambda section, name, default, doc: default == 'true',
        'ListOption': lambda section, name, default, doc: default.replace(',', ' ').split(),
    },
    'trac.core': {'Component': Thing, 'implements': lambda *interfaces: None},
    'trac.perm': {'PermissionSystem': lambda env: Thing(get_all_permissions=lambda: PERMISSIONS)},
    'trac.util': {},
    'trac.util.html': {'html': Thing(a=lambda label, href: href)},
    'trac.web': {},
    'trac.web.api': {'IAuthenticator': None, 'IRequestFilter': None},
    'trac.web.chrome': {
        'INavigationContributor': None,
        'add_warning': lambda req, text, *values: req.warnings.append(text % values),
    },
}
for module, names in TRAC.items():
    sys.modules[module] = types.ModuleType(str(module))
    sys.modules[module].__dict__.update(names)
sys.path.insert(0, os.path.join(os.path.dirname(__file__), '..', '..', 'integrations', 'trac'))
logging.disable(logging.WARNING)

from postern_auth import PosternAuthenticator


def plugin(ignore_case=False, **options):
    deleted = []
    return PosternAuthenticator(
        config=Thing(getbool=lambda section, name: ignore_case), log=logging, deleted=deleted,
        env=Thing(db_transaction=lambda sql, values: deleted.extend(values)), **options)


def request(user=None, path='/wiki', address='127.0.0.1', base='', referer=None, cookie=None):
    def redirect(url):
        raise Redirect(url)
    headers = {'remote-user': user, 'remote-name': 'Ann %C3%96', 'remote-email': 'ann@example.com', 'referer': referer}
    return Thing(
        remote_addr=address, path_info=path, query_string='', base_url='https://trac.example.com' + base,
        href=lambda page='': base + page or '/', get_header=lambda name: headers[name.lower()],
        args=Thing(getfirst=lambda name: None), incookie={'trac_auth': Thing(value=cookie)} if cookie else {},
        session={}, warnings=[], redirect=redirect)


def destination(req, **options):
    try:
        return plugin(**options).pre_process_request(req, 'left to Trac')
    except Redirect as redirect:
        return redirect.args[0]


class PluginTest(unittest.TestCase):
    def test_the_header_is_believed_only_from_the_proxy(self):
        for address, name in [('127.0.0.1', 'ann'), ('::1', 'ann'), ('::ffff:127.0.0.1', 'ann'),
                              ('127.0.0.10', None), ('192.0.2.1', None), (None, None)]:
            self.assertEqual(plugin().authenticate(request('ann', address=address)), name, address)

    def test_names_are_decoded_once(self):
        for header, name in [('%D0%97%D0%BE%D1%8F', 'Зоя'), ('bob', 'bob'), ('a%2562', 'a%62'), ('account:1f', 'account:1f')]:
            self.assertEqual(plugin().authenticate(request(header)), name)

    def test_reserved_joined_and_broken_names_are_nobody(self):
        for header in [None, '', 'anonymous', 'Authenticated', 'developers', '%64evelopers', 'release',
                       'TRAC_ADMIN', 'JS', 'ann,bob', ',ann', 'ann%0A', '%FF', 'é']:
            self.assertIsNone(plugin(reserved_names=['release']).authenticate(request(header)), header)

    def test_case_is_folded_before_the_name_is_judged(self):
        self.assertEqual(plugin(ignore_case=True).authenticate(request('JS')), 'js')
        self.assertIsNone(plugin(ignore_case=True).authenticate(request('Developers')))

    def test_a_refused_name_is_explained(self):
        req = request('developers')
        destination(req)
        self.assertIn('"developers"', req.warnings[0])

    def test_the_old_cookie_lasts_only_side_by_side_and_until_postern_names_someone(self):
        for side_by_side, user, name in [(True, None, None), (True, 'ann', 'ann'), (False, None, 'anonymous')]:
            subject, req = plugin(side_by_side=side_by_side), request(user, cookie='old')
            subject.pre_process_request(req, None)
            self.assertEqual(getattr(req, 'authname', None), name)
            self.assertEqual((subject.deleted, list(req.incookie)), (['old'], []) if name else ([], ['trac_auth']))

    def test_preferences_are_filled_in_and_never_overwritten(self):
        req = request('ann')
        req.session['email'] = 'own@example.com'
        destination(req)
        self.assertEqual(req.session, {'name': 'Ann Ö', 'email': 'own@example.com'})

    def test_the_links_lead_to_postern(self):
        came_from = 'https://trac.example.com/t/ticket/1?a=b'
        self.assertEqual(destination(request(None, '/login', base='/t', referer=came_from)),
                         '/.postern/sign-in?rd=%2Ft%2Fticket%2F1%3Fa%3Db')
        self.assertEqual(destination(request('ann', '/login', base='/t', referer=came_from)), '/t/ticket/1?a=b')
        self.assertEqual(destination(request('ann', '/logout'), side_by_side=True), '/.postern/sign-out?rd=%2F')

    def test_side_by_side_the_old_link_is_left_alone_and_a_new_one_added(self):
        self.assertEqual(destination(request(None, '/login'), side_by_side=True), 'left to Trac')
        self.assertEqual(list(plugin(side_by_side=True).get_navigation_items(request())),
                         [('metanav', 'postern', '/.postern/sign-in?rd=%2Fwiki')])

    def test_signing_in_never_leads_off_the_site_or_round_again(self):
        for referer in ['https://example.org/x', '//example.org/x', '/\\example.org', 'https://trac.example.com//example.org',
                        'https://trac.example.com/login', '/logout', 'http://[', 'javascript:1']:
            self.assertEqual(destination(request('ann', '/login', referer=referer)), '/', referer)


if __name__ == '__main__':
    unittest.main()
