import { BlockList, isIP } from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isInRanges, isLoopbackHost, networkOf, parseAddress, parseRange } from '../../src/base/network.js';

fc.configureGlobal({ seed: 1, numRuns: 500 });

test('IPv4 is one client however a socket or a proxy writes it', () => {
  fc.assert(
    fc.property(fc.ipV4(), fc.nat(65_535), (ip, port) => {
      const spellings = [` ${ip} `, `${ip}:${port}`, `::ffff:${ip}`, `[::FFFF:${ip}]:${port}`];
      expect(spellings.map(networkOf)).toEqual(Array(4).fill(ip));
    }),
  );
});

test('IPv6 clients are counted together exactly when they share a /64', () => {
  const groups = (length) => fc.array(fc.constantFrom('0', 'fffe'), { minLength: length, maxLength: length });
  const address = groups(6).map((parts) => ['2001', 'db8', ...parts]);
  fc.assert(
    fc.property(address, address, (a, b) => {
      expect(networkOf(a.join(':')) === networkOf(`[${b.join(':')}%eth0]:443`)).toBe(
        a[2] === b[2] && a[3] === b[3],
      );
    }),
  );
});

test('ranges agree with those of Node', () => {
  fc.assert(
    fc.property(fc.ipV4(), fc.nat(32), fc.ipV4(), (base, prefix, ip) => {
      const list = new BlockList();
      list.addSubnet(base, prefix);
      const ranges = [parseRange('::/0'), parseRange(`${base}/${prefix}`)];
      for (const one of [ip, base]) expect(isInRanges(parseAddress(one), ranges)).toBe(list.check(one));
    }),
  );
});

test('any text is an address or is refused, and never throws', () => {
  const near = fc.string({ unit: fc.constantFrom(...'019af.:[]%/ ', '::', '1.2.3.4') });
  fc.assert(
    fc.property(fc.oneof(near, fc.ipV6(), fc.ipV4Extended(), fc.string()), (text) => {
      for (const address of [parseAddress(text), parseRange(text)?.[0]]) {
        expect(!address || isIP(address.toString()) > 0).toBe(true);
      }
    }),
  );
});

test.each(['127.1', '0x7f.0.0.1', '010.0.0.1', '10.0.0.0/33', '10.0.0.0/', '10.0.0.0/8/8', '::/129'])(
  '%s is no range',
  (text) => expect(parseRange(text)).toBeNull(),
);

test('only true loopback names count as loopback', () => {
  const hosts = [
    'localhost',
    'a.localhost',
    '127.0.0.2',
    '[::1]',
    'notlocalhost',
    'localhost.example',
    '10.0.0.1',
  ];
  expect(hosts.filter(isLoopbackHost)).toEqual(hosts.slice(0, 4));
});
