// Codex starts a hook where the session started; the event's cwd is that of the one call.
const { PWD } = process.env;
let project = PWD;
try {
  project = process.cwd();
} catch {
  // It has been deleted.
}
require('./all-events.cjs').enter({ host: 'codex', project });
