// Loaded ahead of a server on another Node.js, which needs the SQLite addon that was compiled for it.
const { dlopen } = process;
process.dlopen = (module, file, ...flags) =>
  dlopen(module, file.endsWith('better_sqlite3.node') ? process.env.SQLITE_ADDON : file, ...flags);
