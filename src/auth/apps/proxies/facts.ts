import type { ProxiedApp } from '../app.js';
import { KEY_HEADERS } from '../own-credentials.js';

/** What a proxy's configuration is written from. */
export interface Facts {
  app: ProxiedApp;
  /** An identifier for this app's blocks in the configuration. The app's name is free text, so it appears nowhere. */
  label: string;
  /** Postern's host and port, as the proxy reaches it. */
  postern: string;
  verifyPath: string;
  cookiePrefix: string;
  /** Security headers for the app's answers. There are none unless they were asked for. */
  responseHeaders: [name: string, value: string][];
}

export const IDENTITY = ['User', 'Name', 'Email', 'Groups'];
/** Some frameworks serve the path in these headers instead of the one that was checked. */
export const PATH_OVERRIDES = ['X-Original-URL', 'X-Rewrite-URL'];
/** The headers that Postern hands back without its own credentials. */
export const FILTERED = ['Cookie', ...KEY_HEADERS];

export const variableOf = (header: string): string => header.toLowerCase().replaceAll('-', '_');

export const lines = (names: string[], line: (name: string) => string): string => names.map(line).join('\n');

/** A header's name with each of `joints` in each place where it has a hyphen. */
export function spellingsOf(name: string, joints: string[]): string[] {
  return name
    .split('-')
    .map((word) => [word])
    .reduce((starts, [word]) => starts.flatMap((start) => joints.map((joint) => start + joint + word)));
}

/** Lines to follow another, after a comment. With no lines there is no comment either. */
export function optionalLines(indent: string, comment: string, texts: string[]): string {
  return texts.length === 0 ? '' : [`# ${comment}`, ...texts].map((text) => `\n${indent}${text}`).join('');
}
