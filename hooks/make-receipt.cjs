// The process that runs a receipt's checks, and outlives the agent's command. src/flow/receipt/wait.ts starts it.
const { loadBundle } = require('./code-cache.cjs');

const [root = '', session = '', job = ''] = process.argv.slice(2);
/** @type {typeof import('../src/bundles/cli')} */ (loadBundle('cli', 'receipt')).makeReceipt(root, session, job);
