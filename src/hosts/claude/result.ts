// The record with which Claude Code ends a headless run.
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { type ClientResult, isOutageStatus } from '../output';

const resultSchema = z.object({
  type: z.literal('result'),
  is_error: z.optional(z.boolean()),
  total_cost_usd: z.optional(z.number()),
  result: z.optional(z.string()),
  errors: z.optional(z.array(z.string())),
  api_error_status: z.nullish(z.number()),
  terminal_reason: z.nullish(z.string()),
});

const limitSchema = z.object({ rate_limit_info: z.object({ status: z.literal('rejected'), resetsAt: z.number() }) });

/** Undefined when the client ended without reporting. With --verbose the result is the last of a list. */
export function readClientResult(stdout: string): ClientResult | undefined {
  const values = [stdout, ...stdout.split('\n').reverse()].flatMap(tryJson);
  const report = values.flatMap((value) => resultSchema.safeParse(value).data ?? [])[0];
  if (!report) return undefined;
  const text = report.result ?? report.errors?.join('; ') ?? '';
  const { is_error: failed = false, api_error_status: status, terminal_reason: reason } = report;
  const isCutOff = reason === 'api_error' && !status && /connect|timed? ?out/i.test(text);
  const isOutage = failed && (isCutOff || isOutageStatus(status ?? 0));
  const [limit] = values.flatMap((value) => limitSchema.safeParse(value).data ?? []);
  const outage = isOutage ? { endsAt: limit && limit.rate_limit_info.resetsAt * 1000 } : undefined;
  return { failed, costUsd: report.total_cost_usd, text, outage };
}
