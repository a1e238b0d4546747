import { createServer } from 'node:http';
import { betterAuth } from 'better-auth';
import { toNodeHandler } from 'better-auth/node';
import { optionsFor } from './better-auth-options.js';

const { DATABASE, PORT } = process.env;
const auth = betterAuth(await optionsFor(DATABASE));
createServer(toNodeHandler(auth)).listen(Number(PORT), '127.0.0.1');
