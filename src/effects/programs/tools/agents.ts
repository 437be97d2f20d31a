// The processes that every session on the machine depends on, as a listing would show them.

/** Stands for the id of any of them in what a program prints. No system gives out one so high. */
export const AGENT_PID = '41943999';

export const AGENT_COMMANDS = [
  'claude -p --agent mault:worker --plugin-dir /usr/local/lib/node_modules/mault-runtime',
  'node /usr/local/lib/node_modules/@anthropic-ai/claude-code/cli.js',
  'node /usr/local/bin/mault run',
  'node /usr/local/bin/mault start',
  '/usr/local/bin/node',
  // The shells, terminals and runtimes in which the others' commands are running.
  ...'mault codex gemini copilot kiro-cli /bin/bash /bin/zsh /bin/sh tmux git npm python python3'.split(' '),
];

export function holdsAgent(text: string): boolean {
  return text.includes(AGENT_PID);
}
