import { renameField } from '../edits';
import { estimateTokens, isEnglish } from '../language';
import { nameFault, respelt, tidyName } from '../names';
import { type Note, type Source, shown, textOf } from '../source';
import { splitTools, toolName } from '../tool-list';
import { WRITE_TOOLS } from '../vocabulary';

const IGNORED_IN_PLUGINS = ['hooks', 'mcpServers', 'permissionMode'];
const LEAST_TOKENS = 25;

const READ_ONLY =
  /(?<!\b(?:not|to|from|than) )\bread[- ]only\b(?! (?:field|propert|attribute|replica|database|file|director|folder|volume|mount|view|quer|flag|permission|user|account|column|endpoint|token|mode (?:by default|first)))/i;
const NEVER_WRITES =
  /\b(?:(?:never|not|cannot|doesn['’]t|don['’]t) (?:edit|modif(?:y|ie)|change)s?|without (?:editing|modifying|changing))(?: or \w+)? (?:anything|(?:any |the )?(?:files?|code))\s*(?:[.,;:)—]|$)|\bmakes no (?:changes|edits)\b/i;
/** Such an agent leaves the code alone, and needs Write for its report. */
const WRITES_A_FILE = /\b(?:writes|produces|creates|saves)\b[^.]{0,60}\.(?:md|json)\b/i;
const SELF_DESCRIBED = /^[\s>*_-]*(?:you are|this agent is) (?:an? |strictly |in )*\**read[- ]only\b/i;
const OUTPUT_HEADING =
  /^\s*(?:#+|\*\*|<).*(?:output|format|report|response|result|deliver|return|hand-?off|summary|verdict)/i;
/** "For each row, provide:" or "Delivery message:", with the list or the sample below. */
const OUTPUT_LEAD_IN =
  /\b(?:provide|produce|present|give|include|generate|deliver\w*|outputs?|results?|format|message|notification)\**:\**\s*$/im;
const OUTPUT_PHRASE =
  /\b(?:output|report|respond|repl(?:y|ies)|return|answer|summari[sz]e|deliver|(?:finish|end|close|conclude) (?:with|by)|(?:final|last) message|your (?:response|findings|summary)|(?:give|provide|produce|present|write) (?:\w+ ){0,3}(?:feedback|summary|list|table|verdict|findings)|hand back)s?\b/i;

export function* agentName({ fields, frontmatter }: Source): Iterable<Note> {
  const name = textOf(fields.name);
  // The dot of a version, as in powershell-5.1-expert, does no harm.
  const fault = nameFault(name.replace(/(?<=\d)\.(?=\d)/g, ''));
  if (!fault) return;
  const note = { line: frontmatter.lineOf(['name']), fix: `Write name: ${tidyName(name)}` };
  if (name.includes(':') || name.startsWith('-')) {
    yield { ...note, rule: 'name-format', message: 'an agent whose name holds ":" or starts with "-" is not loaded' };
  } else {
    yield { ...note, rule: 'agent-name-style', message: `the name ${shown(name)} ${fault}` };
  }
}

export function* agentFields(source: Source): Iterable<Note> {
  const { fields, frontmatter, plugin } = source;
  for (const key of Object.keys(fields)) {
    if (respelt(key, ['allowed-tools'])) {
      const hasTools = 'tools' in fields;
      yield {
        rule: 'agent-allowed-tools',
        line: frontmatter.lineOf([key]),
        message: `an agent's ${key} is not loaded${hasTools ? '' : ', so this one gets every tool'}`,
        fix: hasTools ? 'Merge it into tools.' : 'Rename it to tools.',
        edit: renameField(source, key, 'tools'),
      };
    }
    if (plugin && IGNORED_IN_PLUGINS.includes(key)) {
      yield {
        rule: 'agent-plugin-field',
        line: frontmatter.lineOf([key]),
        message: `${key} is ignored in a plugin's agent`,
        fix: 'Remove it, or move the agent to .claude/agents/.',
      };
    }
  }
}

export function* agentTools({ fields, frontmatter, body }: Source): Iterable<Note> {
  const listed = splitTools(fields.tools).map(toolName);
  if (fields.tools === null || fields.tools === '') {
    const fix = 'List its tools, remove the field to allow all, or write [] if none is meant.';
    yield { rule: 'agent-no-tools', line: frontmatter.lineOf(['tools']), message: 'an empty tools allows none', fix };
  }
  const description = textOf(fields.description);
  const isReadOnly =
    (READ_ONLY.test(description) && !WRITES_A_FILE.test(description)) ||
    NEVER_WRITES.test(description) ||
    body.some(({ prose }) => SELF_DESCRIBED.test(prose));
  if (!isReadOnly) return;
  const inherits = fields.tools === undefined || listed.includes('*');
  if (inherits && fields.permissionMode === 'plan') return;
  const denied = splitTools(fields.disallowedTools);
  const held = inherits ? ['Write', 'Edit'] : listed.filter((tool) => WRITE_TOOLS.includes(tool));
  const writers = [...new Set(held)].filter((tool) => !denied.includes(tool)).join(', ');
  if (!writers) return;
  yield {
    rule: 'agent-read-only',
    line: frontmatter.lineOf([fields.tools === undefined ? 'description' : 'tools']),
    message: `is described as read-only, but ${inherits ? 'inherits' : 'has'} ${writers}`,
    fix: inherits ? 'Add tools: Read, Grep, Glob' : `Remove ${writers} from tools, or correct the description.`,
  };
}

export function* agentBody({ body, frontmatter }: Source): Iterable<Note> {
  const text = body.map((line) => line.text).join('\n');
  const line = body.find((candidate) => candidate.text.trim() !== '')?.line ?? frontmatter.end;
  if (estimateTokens(text.replace(/\s+/g, ' ')) < LEAST_TOKENS) {
    const message = "the body, which is the agent's whole system prompt, says next to nothing";
    yield {
      rule: 'agent-body-thin',
      line,
      message,
      fix: 'Give its job, its steps, its limits and what it hands back.',
    };
  } else if (!saysWhatItHandsBack(text) && isEnglish(text)) {
    const message = 'the body does not say what the agent hands back';
    yield { rule: 'agent-output-format', line, message, fix: 'Add an "Output format" section.' };
  }
}

function saysWhatItHandsBack(text: string): boolean {
  return (
    OUTPUT_PHRASE.test(text) || OUTPUT_LEAD_IN.test(text) || text.split('\n').some((line) => OUTPUT_HEADING.test(line))
  );
}
