// Past conversations, from the one client whose files are understood.
export { toolCallOf as pastToolCall } from './claude/tools';
export { type PastCall, pastCalls } from './claude/transcript';

export const TRANSCRIPT_FOLDER = '~/.claude/projects/NAME';
