// The block in an issue's body that holds what the task asks for. People edit it, and the text around it, on the web.
import * as z from 'zod/mini';
import { validate, withoutNulls } from '../../../policy/faults';
import { globs, identifier, listOf, text, version } from '../../../policy/fields';
import { budgetSchema } from '../../../policy/task-schema';
import type { QueuedTask } from '../../../state/queue/record';
import { isProblem } from '../../../support/problem';
import { parseYaml } from '../../../support/syntax/yaml';

export type Terms = Pick<QueuedTask, 'body' | 'zone' | 'budget' | 'after' | 'checks' | 'key' | 'fault'>;

const blockSchema = z.strictObject({
  version: z.optional(version),
  zone: globs,
  budget: z.optional(budgetSchema),
  after: z.optional(listOf(identifier)),
  checks: z.optional(listOf(text)),
  key: z.optional(identifier),
});

const BLOCK = /^[ \t]*(`{3,}|~{3,})[ \t]*(?:ya?ml[ \t]+)?mault[ \t]*\n(.*?)^[ \t]*\1[`~]*[ \t]*$/gims;

/** Only the terms, each of them set, so that they replace what a record had. */
export function termsIn({ body, zone, budget, after, checks, key, fault }: Terms): Terms {
  return { body, zone, budget, after, checks, key, fault };
}

/** Equal for two that ask for the same, however each was typed. */
export function blockOf({ zone, budget, after, checks, key, fault }: Terms): string {
  return JSON.stringify([zone, budget.files, budget.loc, after, checks ?? [], key, fault]);
}

/** Values are written as JSON, which YAML reads, so that no glob or command can break out of its line. */
export function writeBody({ body, zone, budget, after, checks, key }: Terms): string {
  const fields = Object.entries({ version: 1, zone, budget, after, checks, key });
  const lines = fields.flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${JSON.stringify(value)}`));
  // A block quoted in the description must not be taken for the real one.
  const prose = body.replace(/^([ \t]*[`~]{3,}[ \t]*(?:ya?ml[ \t]+)?mault)[ \t]*$/gim, '$1-example');
  return [prose, ['```mault', ...lines, '```'].join('\n')].filter(Boolean).join('\n\n');
}

export function readBody(typed: string): Terms {
  const whole = typed
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ');
  const blocks = [...whole.matchAll(BLOCK)];
  const parts = whole.replace(BLOCK, '\0').split('\0');
  const body = parts
    .map((part) => part.trim())
    .filter(Boolean)
    .join('\n\n');
  const faulty = (fault: string) => ({ body, zone: [], budget: {}, after: [], fault });
  if (blocks.length !== 1) return faulty(`it has ${blocks.length || 'no'} mault blocks, and needs one`);
  try {
    const { value, lineOf } = parseYaml(hashesDropped(blocks[0]?.[2] ?? ''), 'block');
    const block = validate(blockSchema, withoutNulls(value ?? {}), { file: 'block', lineOf });
    if (block.zone.every((glob) => glob.startsWith('!'))) return faulty('its zone holds no path');
    const after = (block.after ?? []).flatMap((ids) => ids.split(/[\s,#]+/).filter(Boolean));
    return { body, zone: block.zone, budget: block.budget ?? {}, after, checks: block.checks, key: block.key };
  } catch (error) {
    if (!isProblem(error)) throw error;
    return faulty(`line ${error.place?.line} of the mault block: ${error.place?.reason}. ${error.cure}`);
  }
}

/** On GitHub an issue is written #12, which YAML would silently take for a comment. */
function hashesDropped(block: string): string {
  return block.replace(/^[ \t]*after:.*(\n[ \t]*-.*)*/m, (lines) => lines.replace(/#(?=\d)/g, ''));
}
