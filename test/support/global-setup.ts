import { startPostgres } from './postgres.js';
import { programs } from './programs.js';

export default async function setup(project) {
  for (const { path, advice } of Object.values(programs)) if (!path) console.warn(advice);
  const postgres = programs.initdb.path ? await startPostgres() : undefined;
  project.provide('postgresUrl', postgres?.url);
  return () => postgres?.stop();
}
