// Copilot comes in by its own entry script, and also by Claude Code's, since it loads that client's plugins.
const { existsSync } = require('node:fs');
const { enter } = require('./all-events.cjs');
const { checkoutAround } = require('./locate.cjs');

const { env } = process;

/** @type {import('./all-events.cjs').Client} */
const client = {
  host: 'copilot',
  project: env.COPILOT_PROJECT_DIR,
  entryOf: ({ hook_event_name, agentName }) => String(hook_event_name ?? (agentName ? 'SubagentStart' : 'PreToolUse')),
  // A subagent's end comes as a Stop, whose answer is ignored, and then as a SubagentStop.
  isPassedOver: ({ hook_event_name, agent_id }) => hook_event_name === 'Stop' && Boolean(agent_id),
  // After exit 2 the model would not read why.
  restate({ code, stdout, stderr: reason }, entry) {
    if (code === 0) return { code, stdout };
    const denial = { permissionDecision: 'deny', permissionDecisionReason: reason };
    const other = entry === 'Stop' ? { decision: 'block', reason } : { additionalContext: reason };
    return { code: 0, stdout: JSON.stringify(entry === 'PreToolUse' ? denial : other) };
  },
};
exports.client = client;

/**
 * The plugin serves only where Copilot has no hooks of ours besides, so that no event is judged twice.
 * @param {string | undefined} input
 */
exports.enterByPlugin = (input) => {
  const root = checkoutAround(client.project ?? '.')?.root;
  const hasOwnHooks = env.MAULT_PLUGIN_HOOKS || existsSync(`${root}/.github/hooks/mault.json`);
  if (!hasOwnHooks) enter(client, input);
};
