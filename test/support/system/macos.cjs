const fs = require('node:fs');

Object.defineProperty(process, 'platform', { value: 'darwin' });
const { readFileSync } = fs;
fs.readFileSync = (path, ...rest) => readFileSync(String(path).startsWith('/proc/') ? '/no/proc' : path, ...rest);
