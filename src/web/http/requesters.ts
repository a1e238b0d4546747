import type { Requester } from '../../auth/core/people/people.js';
import type { Config } from '../../base/config/schema.js';
import type { Logger } from '../../base/logger.js';
import { type Address, isInRanges, parseAddress, parseRange } from '../../base/network.js';
import { printable } from '../../base/text.js';
import type { HeaderReader } from './request.js';

const MAX_USER_AGENT_LENGTH = 300;
const THIS_MACHINE = ['127.0.0.1', '::1'];

/** Works out where a request came from. Only a trusted proxy is believed about that. */
export function createRequesters({ trustedProxies }: Config, log: Logger) {
  const trusted = trustedProxies.map(parseRange).filter((range) => range !== null);
  let untrustedProxy: string | undefined;
  let hasWarnedOfNoAddress = false;

  /** Each proxy appends its own peer, so the first untrusted address from the right is the last that can be believed. */
  function behindProxies(peer: Address, forwardedFor: string): Address {
    let address = peer;
    for (const hop of forwardedFor.split(',').reverse()) {
      if (!isInRanges(address, trusted)) break;
      const next = parseAddress(hop);
      if (next === null) break;
      address = next;
    }
    return address;
  }

  /** Anyone can send the header, so only a nearby peer is taken for a proxy that the operator forgot. */
  function noteIfUntrustedProxy(peer: Address): void {
    if (untrustedProxy !== undefined || isInRanges(peer, trusted)) return;
    if (!['loopback', 'private', 'uniqueLocal', 'carrierGradeNat'].includes(peer.range())) return;
    untrustedProxy = peer.toString();
    log.warn(
      { proxy: untrustedProxy },
      `Requests arrive through a proxy at ${untrustedProxy} that is not trusted, so all visitors share one rate limit. If it is yours, add it to trustedProxies (POSTERN_TRUSTED_PROXIES).`,
    );
  }

  function addressOf(headers: HeaderReader, peerAddress: string | undefined): string | null {
    const peer = parseAddress(peerAddress ?? '');
    if (peer === null && !hasWarnedOfNoAddress) {
      hasWarnedOfNoAddress = true;
      log.warn(
        {},
        "A request came with no clientAddress, or with one that is not a single IP address, so limits per client address do not apply to it. Give the client's IP address as the clientAddress option of mount() or fetch(). In SvelteKit, use an adapter that has getClientAddress.",
      );
    }
    if (peer === null) return null;
    const forwardedFor = headers.get('x-forwarded-for');
    if (forwardedFor === null) return peer.toString();
    noteIfUntrustedProxy(peer);
    return behindProxies(peer, forwardedFor).toString();
  }

  /** A trusted range may hold visitors too, and so may this machine. A single address elsewhere is a proxy and no more. */
  const singleProxies = trusted.filter(
    ([base, prefix]) => prefix === base.toByteArray().length * 8 && !THIS_MACHINE.includes(base.toString()),
  );

  /**
   * For rules that admit by network, where a proxy must never pass for the visitor: it is usually inside the network.
   * So every hop but the first has to be trusted. An untrusted one that forwards for another may be a proxy.
   */
  function reportedAddress(headers: HeaderReader, peerAddress: string | undefined): Address | null {
    const hops = (headers.get('x-forwarded-for') ?? '').split(',').map(parseAddress);
    const [visitor = null, ...proxies] = [...hops, parseAddress(peerAddress ?? '')];
    if (visitor === null || isInRanges(visitor, singleProxies)) return null;
    return proxies.every((proxy) => proxy !== null && isInRanges(proxy, trusted)) ? visitor : null;
  }

  return {
    reportedAddress,
    identify: (headers: HeaderReader, peerAddress: string | undefined): Requester => ({
      address: addressOf(headers, peerAddress),
      userAgent: printable(headers.get('user-agent') ?? '', MAX_USER_AGENT_LENGTH) || null,
    }),
    untrustedProxy: (): string | undefined => untrustedProxy,
  };
}

export type Requesters = ReturnType<typeof createRequesters>;
