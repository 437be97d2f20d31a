// On CI, Gemini passes on only variables with its own prefix, so mault start sets ours under that too.
const { env } = process;
for (const name of Object.keys(env)) {
  if (name.startsWith('GEMINI_CLI_MAULT_')) env[name.slice('GEMINI_CLI_'.length)] ??= env[name];
}

/** @type {Record<string, string>} */
const ENTRIES = {
  SessionStart: 'SessionStart',
  BeforeAgent: 'UserPromptSubmit',
  BeforeTool: 'PreToolUse',
  AfterTool: 'PostToolUse',
  AfterAgent: 'Stop',
};

require('./all-events.cjs').enter({
  host: 'gemini',
  project: env.GEMINI_PROJECT_DIR,
  entryOf: ({ hook_event_name: name }) => ENTRIES[String(name)] ?? 'PreToolUse',
});
