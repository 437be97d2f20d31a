// The events that the three clients send, as recorded from the pinned versions, and how each reads an answer.
import { ROOT, run } from '../scratch';
import { codex } from './codex';

const USUAL_NAMES = {
  start: 'SessionStart',
  prompt: 'UserPromptSubmit',
  before: 'PreToolUse',
  after: 'PostToolUse',
  stop: 'Stop',
};
const reasonOfStop = (json) => (json.decision === 'block' ? json.reason : undefined);

/** `call` words a call of Claude Code's as the client would make it; undefined where it has no like tool. */
export const DIALECTS = {
  codex: {
    names: USUAL_NAMES,
    fields: { turn_id: 'turn' },
    call(tool, input) {
      const patch = (body) => ['apply_patch', { command: `*** Begin Patch\n${body}\n*** End Patch\n` }];
      const { file_path: path } = input;
      if (tool === 'Write') return ['apply_patch', { command: codex.write(path, `${input.content}\n`).input }];
      if (tool === 'Edit') return patch(`*** Update File: ${path}\n@@\n-${input.old_string}\n+${input.new_string}`);
      if (tool === 'Read') return ['view_image', { path }];
      if (tool === 'Agent') return ['collaborationspawn_agent', { agent_type: input.subagent_type, message: 'Go' }];
      return tool === 'Bash' || tool.startsWith('mcp__') ? [tool, input] : undefined;
    },
    denial: ({ hookSpecificOutput: output }) =>
      output?.permissionDecision === 'deny' ? output.permissionDecisionReason : undefined,
    context: (json) => json.hookSpecificOutput?.additionalContext,
  },
  copilot: {
    names: USUAL_NAMES,
    fields: { timestamp: '2026-01-01T00:00:00.000Z' },
    projectVariable: 'COPILOT_PROJECT_DIR',
    call(tool, input) {
      const { file_path: path } = input;
      if (tool === 'Write') return [tool, { path, file_text: input.content }];
      if (tool === 'Edit') return [tool, { path, old_str: input.old_string, new_str: input.new_string }];
      if (tool === 'Read') return [tool, { path }];
      if (tool === 'Grep') return [tool, { pattern: input.pattern, paths: [input.path] }];
      if (tool === 'Agent') return [tool, { agent_type: input.subagent_type, prompt: 'Go' }];
      if (tool.startsWith('mcp__')) return [tool.replace(/^mcp__(.+?)__/, '$1-'), input];
      return tool === 'Bash' ? [tool, input] : undefined;
    },
    denial: (json) => (json.permissionDecision === 'deny' ? json.permissionDecisionReason : undefined),
    context: (json) => json.additionalContext,
  },
  gemini: {
    names: {
      start: 'SessionStart',
      prompt: 'BeforeAgent',
      before: 'BeforeTool',
      after: 'AfterTool',
      stop: 'AfterAgent',
    },
    fields: { timestamp: '2026-01-01T00:00:00.000Z' },
    projectVariable: 'GEMINI_PROJECT_DIR',
    call(tool, input) {
      const named = { Bash: 'run_shell_command', Write: 'write_file', Edit: 'replace', Read: 'read_file' }[tool];
      if (tool === 'Grep') return ['grep_search', { pattern: input.pattern, dir_path: input.path }];
      if (tool === 'Agent') return ['invoke_agent', { agent_name: input.subagent_type, prompt: 'Go' }];
      if (tool.startsWith('mcp__')) return [tool.replaceAll('__', '_'), input];
      return named && [named, input];
    },
    denial: (json) => (json.decision === 'deny' ? json.reason : undefined),
    context: (json) => json.hookSpecificOutput?.additionalContext,
  },
};

/** What the client makes of a hook's reply: `refusal` stops the call or the stop, and the model reads `context`. */
export function heard(name, kind, { code, stdout = '', stderr }) {
  const { denial, context } = DIALECTS[name];
  const json = code === 0 && stdout.startsWith('{') ? JSON.parse(stdout) : {};
  const byExit = code === 2 && name !== 'copilot' ? stderr : undefined;
  const refusal = byExit ?? (kind === 'stop' ? reasonOfStop(json) : denial(json));
  return { refusal, rule: /^BLOCKED \[(.+?)\]/.exec(refusal ?? '')?.[1], context: context(json) };
}

/** A stand-in for the client, which starts its entry script in the shop's own checkout. */
export function sessionIn(name, shop, { env: more = {}, root = ROOT } = {}) {
  const { names, fields, projectVariable, call } = DIALECTS[name];
  const env = { ...shop.env, ...(projectVariable && { [projectVariable]: shop.own }), ...more };
  const line = `set -- "$0/hooks/${name}.cjs"; . "$0/hooks/with-node.sh"`;
  const raw = (input) => run(['/bin/sh', '-c', line, root], { cwd: shop.own, env, input });
  const send = async (kind, extra = {}) => {
    const event = { hook_event_name: names[kind], session_id: name, cwd: shop.own, ...fields, ...extra };
    return heard(name, kind, await raw(JSON.stringify(event)));
  };
  const ofCall =
    (kind) =>
    (tool, input, extra = {}) => {
      const [tool_name, tool_input] = call(tool, input);
      return send(kind, { tool_name, tool_input, ...extra });
    };
  return { raw, send, before: ofCall('before'), after: ofCall('after') };
}
