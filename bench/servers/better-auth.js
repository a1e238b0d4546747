import { createServer } from 'node:http';
import { betterAuth } from 'better-auth';
import { toNodeHandler } from 'better-auth/node';
import { optionsFor } from './better-auth-options.js';

const { DATABASE, COOKIE_CACHE, PORT } = process.env;
const auth = betterAuth(await optionsFor(DATABASE, COOKIE_CACHE === 'true'));
createServer(toNodeHandler(auth)).listen(Number(PORT), '127.0.0.1');
